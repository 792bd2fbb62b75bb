// Records of several lines, as --paragraphs and --starts make them.
#pragma once

#include "engine/match/matcher.hpp"

namespace parse::cli {

// What all threads share. Throws UsageError for rules whose answer does not depend on the line alone.
std::shared_ptr<const SharedPlan> share_starts(Runtime& runtime, const Value& rules, const Settings& of_run);

// It belongs to one thread.
class LongLineFinder {
 public:
  // Null means paragraphs.
  explicit LongLineFinder(const SharedPlan* starts);
  ~LongLineFinder();

  bool begins_record(std::string_view previous, std::string_view line);
  // The text begins with a record, and ends with one.
  void find(std::string_view text, BudgetVector<Extent>& records);

 private:
  struct Starts;

  std::unique_ptr<Starts> starts_;
};

}  // namespace parse::cli
