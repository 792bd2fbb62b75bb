// Blocks of rules to a rule tree.
#pragma once

#include <memory>
#include <string>

#include "engine/rules/reach.hpp"
#include "engine/rules/tree.hpp"

namespace parse {

struct BuildOptions {
  bool binary = false;
  bool exact_case = false;
  bool in_row = false;  // `keep` needs no `collect`
  bool scans = false;   // a failed attempt is undone, and looking back sees the original
  bool makes_nodes = false;
  bool discards_result = false;  // nothing reads what is kept for the result
  bool words_outlive = true;
  Value input;  // if code or words may refer to it without a mark that the rules set
};

// Thrown for rules that only the interpreter can run.
struct NeedsInterpreter {
  std::string reason;
};

std::unique_ptr<RuleTree> build_tree(Runtime& runtime, const Value& rules, const Reach& reach,
                                     const BuildOptions& options);

}  // namespace parse
