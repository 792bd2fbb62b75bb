// What rules need of their input, beyond reading it.
#pragma once

#include "engine/rules/tree.hpp"

namespace parse {

enum class InputUse : std::uint8_t {
  reads,           // nothing holds, narrows or changes the text
  edits_in_order,  // the same, but for edits that no rule comes back to
  anything,
};

InputUse find_input_use(const RuleTree& tree);

}  // namespace parse
