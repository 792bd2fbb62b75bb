// What `rejoin` makes of its values.
#pragma once

#include "engine/eval/series.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/mold.hpp"

namespace parse {

// `values` is a block that has been reduced.
inline Value rejoined(const Value& values) {
  if (at_tail(values)) return values;
  const Value& first = values.items().front();
  Value joined = is_series(first.type()) ? shallow_copy(first) : Value::string(form(first));
  append_value(joined, {values.at(1)});
  return joined;
}

}  // namespace parse
