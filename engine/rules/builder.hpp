// Blocks of rules to a rule tree.
#pragma once

#include <memory>
#include <string>

#include "engine/interface/settings.hpp"
#include "engine/rules/rule_scan.hpp"
#include "engine/rules/tree.hpp"

namespace parse {

// A block of rules, and what stands around it.
struct RuleSource {
  Value rules;
  Value input = {};                     // if code or words may refer to it without a mark that the rules set
  bool is_partial = false;              // more input may follow the limit
  Value record_loop = {};               // the block that holds the loop over records, at that loop's keyword
  std::vector<Value> later_words = {};  // that other rules read afterwards
};

// Thrown for rules that only the interpreter can run.
struct NeedsInterpreter {
  std::string reason;
};

// With `keeps_result`, what is kept for the result stays in the tree even if the settings do not ask for it.
std::unique_ptr<RuleTree> build_tree(Runtime& runtime, const RuleSource& source, const Settings& settings,
                                     RuleScan& scan, bool keeps_result);

}  // namespace parse
