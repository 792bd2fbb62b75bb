// Matches the inputs that a header lists, and reports each one whose verdict is not the promised one.
#include "cli/run/grammar_tests.hpp"

#include "cli/load/search.hpp"
#include "cli/options/conflicts.hpp"
#include "cli/report/faults.hpp"
#include "cli/run/begin_program.hpp"
#include "cli/run/block_input.hpp"
#include "cli/run/recipe.hpp"
#include "cli/system/process.hpp"
#include "cli/text/text.hpp"
#include "engine/match/matcher.hpp"
#include "engine/rules/rule_scan.hpp"
#include "engine/value/mold.hpp"
#include "io/coding/line_endings.hpp"
#include "io/formats/escape.hpp"

namespace parse::cli {
namespace {

struct GrammarTest {
  Value rule;
  bool accepts;
  Value input;
};

enum class TestResult : std::uint8_t { passed, failed, error };

[[noreturn]] void reject_test(const Value& place, const std::string& message) {
  throw Error(ErrorKind::syntax, "invalid", message, place.location());
}

std::vector<GrammarTest> read_tests(const Value& listed, const Switches& switches) {
  const auto is_verdict = [](const Value& item) { return is_named(item, "accepts") || is_named(item, "rejects"); };
  const auto is_input = [&](const Value& item) {
    return item.is(Type::string) || item.is(switches.block ? Type::block : Type::binary);
  };
  const std::string inputs = switches.block ? "strings or blocks" : "strings or binaries";
  std::vector<GrammarTest> tests;
  const std::span<const Value> items = listed.items();
  for (auto item = items.begin(); item != items.end();) {
    const Value& rule = *item++;
    if (!rule.is(Type::word) || item == items.end() || !is_verdict(*item)) {
      reject_test(rule.is(Type::word) && item != items.end() ? *item : rule,
                  concat("a test is the name of a rule, then accepts or rejects, then ", inputs));
    }
    while (item != items.end() && is_verdict(*item)) {
      const Value& verdict = *item++;
      if (item == items.end() || !is_input(*item)) reject_test(verdict, concat(form(verdict), " needs ", inputs));
      for (; item != items.end() && is_input(*item); ++item)
        tests.push_back({rule, is_named(verdict, "accepts"), *item});
    }
  }
  return tests;
}

class TestRunner final : private Sink {
 public:
  TestRunner(Options options, Console& console, Tally& tally)
      : options_(std::move(options)),
        console_(console),
        tally_(tally),
        program_(begin_program(runtime_, options_, console)) {}

  // Those of the last grammar. False if it has none.
  bool run() {
    const auto [name, listed] = program_->last_tests();
    if (!listed.is(Type::block) || listed.items().empty()) return false;
    const std::vector<GrammarTest> tests = read_tests(listed, options_.switches);
    const auto passed = std::ranges::count_if(tests, [this](const GrammarTest& test) { return passes(test); });
    if (options_.quiet) return true;
    console_.output().write(concat(io::escape_for_terminal(name).text, ": ", std::to_string(passed), " passed, ",
                                   std::to_string(std::ssize(tests) - passed), " failed\n"));
    return true;
  }

 private:
  // Each test gets a process, so that none sees what the code of another has changed.
  bool passes(const GrammarTest& test) {
    console_.output().flush();
    const auto result = static_cast<TestResult>(run_in_child([&] {
      try {
        const TestResult found = judge(test);
        console_.output().flush();
        return static_cast<int>(found);
      } catch (const io::OutputError&) {
        return static_cast<int>(TestResult::error);
      }
    }));
    tally_.some_failed |= result == TestResult::failed;
    tally_.some_error |= result > TestResult::failed;
    return result == TestResult::passed;
  }

  TestResult judge(const GrammarTest& test) {
    try {
      if (is_accepted(test) == test.accepts) return TestResult::passed;
      if (!options_.quiet) report_failure(test, test.accepts ? mismatch_ : "");
      return TestResult::failed;
    } catch (const io::OutputError&) {
      throw;
    } catch (const std::exception& error) {
      report_failure(test, console_.render(error_report(error)));
      return TestResult::error;
    }
  }

  void report_failure(const GrammarTest& test, const std::string& reason) {
    const std::string promise =
        concat(form(test.rule), " should ", test.accepts ? "accept " : "reject ", describe(test.input));
    Report report = error_report(Error(ErrorKind::user, "test", promise, test.input.location()));
    report.kind = Report::Kind::failure;
    console_.write_error(console_.render(report) + reason);
  }

  bool is_accepted(const GrammarTest& test) {
    try {
      return matches(test);
    } catch (const Quit& quit) {
      mismatch_ = concat("  the rules quit with status ", std::to_string(quit.status), '\n');
      return quit.status == 0;
    }
  }

  Value rules_named(const Value& name) {
    if (is_named(name, "main")) return program_->top_rule().rules;
    const std::optional<Value> rule = program_->find_rule(name.symbol().name());
    if (!rule) reject_test(name, "there is no rule called " + form(name));
    return Value::block({*rule});
  }

  bool matches(const GrammarTest& test) {
    Value rules = rules_named(test.rule);
    separate_alternatives(runtime_, rules);
    RuleScan scan(runtime_, rules, options_.switches.binary);
    scan.protect_patterns();
    const Switches& switches = options_.switches;
    // An inner rule may keep for the `collect` of an outer one.
    if (scan.survey().keeps) rules = Value::block({unclaimed_word("collect"), rules});
    Plan plan(runtime_, rules,
              {.input = input_kind_of(switches),
               .engine = options_.engine,
               .exact_case = switches.exact_case,
               .warms_up = true,
               .reports = true});
    Matcher matcher(plan);
    if (test.input.is(Type::block)) {
      input_.clear();
      return matcher.run(test.input, *this).matches > 0;
    }
    const bool is_raw = switches.binary || options_.raw_newlines || scan.survey().holds_carriage_return;
    io::ByteBuffer translated;
    input_ = io::LineEndings{.crlf = !is_raw}.translate(test.input.bytes(), translated) ? translated.view()
                                                                                        : test.input.bytes();
    return (switches.block ? matcher.run(load_block_input(input_), *this) : matcher.run(Piece{input_, {}}, *this))
               .matches > 0;
  }

  void mismatch(const Mismatch& mismatch) override {
    const bool in_block = options_.switches.block;
    Spot spot{input_, in_block ? offset_in_block_input(mismatch, input_) : mismatch.offset};
    if (options_.switches.binary) spot.first_byte = 0;
    Report report = mismatch_report(
        mismatch, in_block ? describe_found_value(mismatch) : describe_found(spot, mismatch.literals), false);
    report.name = "<input>";
    if (!in_block || !input_.empty()) report.spot = spot;
    mismatch_ = console_.render(report);
  }

  Options options_;
  Console& console_;
  Tally& tally_;
  Runtime runtime_;
  std::unique_ptr<UserProgram> program_;
  std::string input_;     // as the rules see it
  std::string mismatch_;  // the last one, rendered
};

// Tests each grammar as soon as it is loaded, since a later one may replace its rules.
void test_in_turn(const Options& options, Console& console, Tally& tally) {
  Options loaded = options;
  loaded.files.clear();
  loaded.sources.clear();
  std::vector<std::string_view> names;
  bool has_tests = false;
  try {
    for (const SourceOption& source : options.sources) {
      names.push_back(source.value);
      loaded.sources.push_back(source);
      has_tests |= TestRunner(loaded, console, tally).run();
    }
  } catch (const Quit&) {
    throw UsageError(concat(names.back(), " quits before its tests can run"));
  }
  if (!has_tests) throw UsageError(concat("there are no tests in ", one_of(names), "; see parse-seeing(7)"));
}

}  // namespace

void run_grammar_tests(const Options& options, Console& console, Tally& tally) {
  check_conflicts(options);
  if (options.files.empty()) return test_in_turn(options, console, tally);
  for (const std::string& file : options.files) {
    Options alone = options;
    alone.sources = {{SourceOption::Kind::file, file}};
    try {
      test_in_turn(alone, console, tally);
    } catch (const io::OutputError&) {
      throw;
    } catch (const std::exception& error) {
      tally.some_error = true;
      console.say(error_report(error));
    }
  }
}

}  // namespace parse::cli
