#include "cli/run/long_lines.hpp"

#include "cli/options/options.hpp"
#include "engine/rules/rule_scan.hpp"

namespace parse::cli {
namespace {

bool is_blank(std::string_view line) { return line.find_first_not_of(" \t\r") == std::string_view::npos; }

void find_paragraphs(std::string_view text, BudgetVector<Extent>& records) {
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    if (is_blank(text.substr(begin, end - begin))) continue;
    if (records.empty() || records.back().end + 1 != begin) records.push_back({begin, end});
    records.back().end = end;
  }
}

class StartSink final : public Sink {
 public:
  explicit StartSink(BudgetVector<Extent>& records) : records_(records) {}

  void row(const Row& row) override {
    if (row.offset == 0) return;
    const std::size_t end = std::exchange(records_.back().end, row.offset - 1);
    records_.push_back({row.offset, end});
  }

 private:
  BudgetVector<Extent>& records_;
};

}  // namespace

std::shared_ptr<const SharedPlan> share_starts(Runtime& runtime, const Value& rules, const Settings& of_run) {
  separate_alternatives(runtime, rules);
  const RuleScan scan(runtime, rules, of_run.input == InputKind::binary);
  if (scan.regex_fault()) throw Error(*scan.regex_fault());
  if (scan.unset_word().is(Type::word)) throw_unset_word(runtime, scan.unset_word());
  Settings settings;
  settings.input = of_run.input;
  settings.mode = Mode::lines;
  settings.engine = of_run.engine == Engine::reference ? Engine::interpreter : of_run.engine;
  settings.product = Product::match;
  settings.exact_case = of_run.exact_case;
  settings.prefix = true;
  Plan plan(runtime, rules, settings);
  const std::string refusal = "the rules of --starts can only test a line, but ";
  if (scan.survey().edits || scan.survey().prints) throw UsageError(refusal + "these edit or print");
  if (plan.needs_line_numbers()) throw UsageError(refusal + "these need its number");
  if (const Answer independent = plan.is_independent(true); !independent.yes)
    throw UsageError(refusal + independent.since);
  return plan.share();
}

// With a runtime of its own, so that it leaves the words of the main rules alone.
struct LongLineFinder::Starts {
  explicit Starts(const SharedPlan& shared) : plan(runtime, shared) {}

  Runtime runtime;
  Plan plan;
  Matcher matcher{plan};
};

LongLineFinder::LongLineFinder(const SharedPlan* starts)
    : starts_(starts != nullptr ? std::make_unique<Starts>(*starts) : nullptr) {}
LongLineFinder::~LongLineFinder() = default;

bool LongLineFinder::begins_record(std::string_view previous, std::string_view line) {
  if (!starts_) return is_blank(previous) && !is_blank(line);
  Sink nowhere;
  return starts_->matcher.run({.bytes = line.empty() ? "\n" : line, .owner = nullptr}, nowhere).matches > 0;
}

void LongLineFinder::find(std::string_view text, BudgetVector<Extent>& records) {
  records.clear();
  if (!starts_ || text.empty()) return find_paragraphs(text, records);
  records.push_back({0, text.size() - (text.ends_with('\n') ? 1 : 0)});
  StartSink sink(records);
  starts_->matcher.run({.bytes = text, .owner = nullptr}, sink);
}

}  // namespace parse::cli
