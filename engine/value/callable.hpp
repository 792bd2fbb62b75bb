// What the values know of functions and custom syntax, which the evaluator defines.
#pragma once

#include "engine/value/value.hpp"

namespace parse {

// The heap object of every native!, op!, function! and syntax! value. Two are equal only if they are the same.
class Callable : public Container {
 public:
  // The blocks that `mold` shows: `func [specification][body]`, or `make native! [[specification]]` without a body.
  // Either may be none.
  virtual Value specification_block() const = 0;
  virtual Value body_block() const = 0;
};

}  // namespace parse
