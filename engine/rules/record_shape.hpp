// Finds the loop over records in rules for a whole input, and splits them there. Rules of the form
//
//   BEFORE collect [FIRST any RECORD LAST] AFTER
//
// become the prologue `BEFORE collect [FIRST]` and the body `collect [any RECORD LAST] AFTER`. `some` serves as well as
// `any`, and `collect` may be missing. Run one after the other, the two do what the rules did.
#pragma once

#include "engine/rules/rule_scan.hpp"

namespace parse {

struct RecordShape {
  Value prologue;
  Value body;
  Value loop;                // the block that holds it, at its keyword
  std::vector<Value> names;  // of the rules around the loop, the outermost first
};

std::optional<RecordShape> find_record_shape(Runtime& runtime, const Value& rules, const RuleScan& scan);

}  // namespace parse
