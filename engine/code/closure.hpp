// Resolved code in the form that runs. Closures are immutable, so all threads share them.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/code/captures.hpp"
#include "engine/code/constants.hpp"
#include "engine/code/expression.hpp"
#include "engine/value/growing_bytes.hpp"

namespace parse::code {

// What a closure needs of its thread.
struct Frame {
  Runtime& runtime;
  const Constants& constants;
  Captures& captures;
  GrowingBytes spelling = {};  // free for any use during which no code runs
};

class Closure {
 public:
  virtual ~Closure() = default;

  // A signal leaves these as Unwinding.
  virtual Value value(Frame& frame) const = 0;
  virtual bool holds(Frame& frame) const { return value(frame).truthy(); }
  virtual void run(Frame& frame) const { value(frame); }

  // Short cuts that make no Value, and let parents fuse with their operands. They have no effects, so where one gives
  // false the caller starts again with `value`.
  virtual bool integer(Frame& /*frame*/, std::int64_t& /*result*/) const { return false; }
  virtual bool string(Frame& /*frame*/, std::string_view& /*result*/) const { return false; }
  // The value where it lies, if it is set. It lasts until code runs.
  virtual const Value* peek(Frame& /*frame*/) const { return nullptr; }
  // Appends what `form` gives. With `only_string`, the value must be a string.
  virtual bool spell(Frame& frame, GrowingBytes& into, bool only_string) const;
};

struct CompiledParen {
  std::unique_ptr<const Closure> closure;  // null if the evaluator is to run the source
  Constant source = Constant::none;
  SourceLocation location;
  std::vector<Constant> doubtful_words;
  bool reaches_far = false;  // it runs other code or changes a series
  bool is_plain = false;     // it calls only built-ins that run no code, and has no doubtful words
};

// How a caller gives closures of its own to functions of its own. For any other function it gives no maker.
struct CallParts;
using CallMaker = std::function<std::unique_ptr<const Closure>(CallParts)>;
using OwnCalls = std::function<CallMaker(const Value& function)>;

// `captures` are the words of `Captures::declare`.
CompiledParen compile(const Paren& paren, std::span<const Value> captures, Constants& constants,
                      const OwnCalls& own_calls = {});

}  // namespace parse::code
