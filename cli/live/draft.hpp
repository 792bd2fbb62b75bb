// The command that is being written: the options that came with --live, and the rules and the mode as they now stand.
#pragma once

#include <span>

#include "cli/options/options.hpp"

namespace parse::cli::live {

enum class DraftMode { whole, lines, scan, regex };

class Draft {
 public:
  explicit Draft(const Options& options);

  DraftMode mode() const { return mode_; }
  std::string_view mode_name() const;
  void switch_mode();

  // Without rules, a grammar or a query it is not.
  bool is_complete() const;
  std::vector<std::string> arguments(std::span<const std::string> files) const;

  std::string rules;

 private:
  bool keeps(const OptionUse& use) const;
  bool has_rules_text() const;
  // Then options such as -la and -p stay as they came.
  bool has_given_mode() const;

  const Options& options_;
  DraftMode mode_;
};

}  // namespace parse::cli::live
