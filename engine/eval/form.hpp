// A custom form in code.
#pragma once

#include "engine/eval/runtime.hpp"

namespace parse {

struct FormResult {
  Value value;
  std::size_t end;  // the index just after the form
};

// `index` is that of the leading word, counted from the head. The form is read once; its implementation runs each time.
FormResult evaluate_form(Runtime& runtime, const Value& syntax, const Value& block, std::size_t index);

}  // namespace parse
