// An optimised rule tree to bytecode.
#pragma once

#include "engine/native/bytecode.hpp"

namespace parse::native {

struct LoweringChoices {
  std::span<const Value> captures;  // as for `Captures::declare`
  std::span<const Value> views;     // those of them that `copy` may leave as views
  bool compiles_parens;
  bool counts_parens;            // for a replay, so that none may be left out
  bool writes_all_that_is_kept;  // so that code never sees it
  std::span<const Node* const> scouted_loops;
  bool is_for_scout;  // then the top rule is one pass of whichever of those is chosen
};

// The values that the bytecode needs are added to `constants`.
Bytecode lower(const RuleTree& tree, const LoweringChoices& choices, Constants& constants);

}  // namespace parse::native
