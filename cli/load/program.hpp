// Everything that the command line gives as rules or code, loaded.
#pragma once

#include <vector>

#include "cli/load/files.hpp"
#include "cli/load/red_file.hpp"
#include "cli/options/options.hpp"
#include "engine/code/code_scan.hpp"
#include "engine/eval/runtime.hpp"
#include "engine/lingukit/lingukit.hpp"

namespace parse::cli {

struct TopRule {
  Value rules;  // a block
  // Whether it is a `main` that only leads to other rules, and so says nothing in a report.
  bool is_formality = false;
};

class UserProgram {
 public:
  // Sets --arg and reads every source. Only directives run, so a fault in any source is found before code does.
  UserProgram(Runtime& runtime, const Options& options);

  // What headers and notations ask for.
  const Switches& switches() const { return switches_; }
  const std::optional<std::string>& encoding() const { return encoding_; }
  bool uses_lingukit() const { return uses_lingukit_; }
  bool has_bare_rules() const { return bare_rules_.has_value(); }
  std::vector<std::string> lingukit_rule_names() const;

  // Evaluates the grammars in order, and runs --begin.
  void begin();
  TopRule top_rule();
  // A word, unless nothing of that name could be a rule.
  std::optional<Value> find_rule(std::string_view name);
  // The words of the grammars and of --begin that hold rules.
  std::vector<Value> rule_words();
  // The name of the last grammar, and the block of its `tests` or else unset.
  std::pair<std::string, Value> last_tests() const;
  // Those of --starts, if it was given.
  const std::optional<Value>& starts_rules() const { return starts_rules_; }
  // The rule that a header names as `declared-encoding`, if one does.
  std::optional<Value> encoding_rule();
  // --do or --script.
  void run_script();
  // What --end may read, be it through a function.
  CodeScan scan_end() const;
  void end();

 private:
  struct Grammar {
    std::string name;
    bool bundled = false;
    Value header = {};
    Value definitions = {};  // a block, unless the notation is Lingukit's
    LingukitGrammar lingukit = {};
    Source lingukit_source = {};
  };

  Value read_code(std::string_view option, const std::string& text);
  void read_sources();
  // Gives the file's bare rules, if it holds any.
  std::optional<Value> read_grammar(const GrammarPlace& place);
  void define(const Grammar& grammar);
  void define_bundled(const Value& definitions);
  void define_lingukit(const LingukitGrammar& grammar);
  Value named_rule(const std::string& name);
  [[noreturn]] void reject_missing_rule(const std::string& name);

  Runtime& runtime_;
  const Options& options_;
  LocalFiles files_;
  Switches switches_;
  bool uses_lingukit_ = false;
  std::optional<Symbol> encoding_rule_;
  std::optional<std::string> encoding_;
  std::vector<Grammar> grammars_;
  std::optional<BudgetVector<Value>> bare_rules_;  // of -e and of a file, in their order
  std::optional<Value> starts_rules_;
  std::vector<Value> begin_;
  std::vector<Value> end_;
  RedFile script_;
  std::vector<Symbol> users_words_;
  Value bundled_main_;
};

}  // namespace parse::cli
