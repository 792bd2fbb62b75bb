// The object behind a native!, op! or function!, and how it is called.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "engine/eval/function.hpp"
#include "engine/value/callable.hpp"

namespace parse {

struct Parameter {
  enum class Kind : std::uint8_t {
    evaluated,   // word
    literal,     // 'word: taken as it stands, unless it is a paren, get-word or get-path
    quoted,      // :word: taken as it stands
    refinement,  // the parameters up to the next refinement are its own
  };

  Symbol symbol;
  Kind kind;
  Typeset types;
};

class Routine final : public Callable {
 public:
  // Throws Error if the specification is malformed.
  explicit Routine(const Value& specification);

  Value specification_block() const override { return specification_; }
  Value body_block() const override { return body; }
  void visit_references(ReferenceVisitor& visitor) const override;
  void drop_references() override;

  // Takes on all of `other`, with the values that `translate` gives for its own.
  void imitate(const Routine& other, const std::function<Value(const Value&)>& translate);

  // The position of a refinement among the parameters.
  std::optional<std::size_t> find_refinement(Symbol symbol) const;
  // The end of the run of arguments that starts at `first`.
  std::size_t arguments_end(std::size_t first) const;

  std::vector<Parameter> parameters;
  std::size_t arity = 0;  // the arguments before any refinement
  std::string name;       // for messages; a function takes the name by which it is first called

  // A built-in has one of these two.
  Value (*builtin)(Runtime&, Arguments) = nullptr;
  std::function<Value(Runtime&, Arguments)> native;
  Effects effects;
  bool counts_as_change = false;  // follows from `effects`
  Effects refined_effects;        // those that only a refinement can have

  // A function has a slot for each parameter, and a body that is bound to them.
  Ref<Context> context;
  Value body = Value::none();
  bool makes_closures = false;  // so that each call needs a context of its own
  bool running = false;

 private:
  Value specification_;
};

inline Routine& as_routine(const Value& function) { return static_cast<Routine&>(*function.heap_object()); }

// A built-in that still lacks its code.
Ref<Routine> make_builtin_routine(std::string_view name, std::string_view specification, Effects effects);
// Both blocks are copied.
Value make_function(const Value& specification, const Value& body);
// Throws Error unless the function takes two arguments.
Value make_operator(const Value& function);

// The arguments of one call, on the machine's stack unless they are many.
class ArgumentFrame {
 public:
  explicit ArgumentFrame(const Routine& routine) : capacity_(routine.parameters.size()) {
    if (capacity_ > inline_size) values_ = std::allocator<Value>().allocate(capacity_);
  }
  ~ArgumentFrame() {
    std::destroy_n(values_, size_);
    if (capacity_ > inline_size) std::allocator<Value>().deallocate(values_, capacity_);
  }
  ArgumentFrame(const ArgumentFrame&) = delete;
  ArgumentFrame& operator=(const ArgumentFrame&) = delete;

  // The result of `make` is built in its place, and never moved.
  template <typename Make>
  const Value& push(Make make) {
    new (values_ + size_) Value(make());
    return values_[size_++];
  }

  // Fills the rest, with false for each refinement and none for its arguments.
  Arguments complete(const Routine& routine) {
    while (size_ < capacity_) {
      const bool refinement = routine.parameters[size_].kind == Parameter::Kind::refinement;
      push([&] { return refinement ? Value::logic(false) : Value::none(); });
    }
    return {values_, size_};
  }

 private:
  static constexpr std::size_t inline_size = 16;

  union {
    Value inline_values_[inline_size];
  };
  Value* values_ = inline_values_;
  std::size_t size_ = 0;
  std::size_t capacity_;
};

// The word that named a function, and where it stands.
struct CallSite {
  Symbol name;
  SourceLocation location;
};

[[noreturn]] void throw_wrong_type(const CallSite& site, const Parameter& parameter, const Value& argument);
[[noreturn]] void throw_missing_argument(const CallSite& site, const Parameter& parameter);

Value invoke_function(Runtime& runtime, Routine& routine, Arguments arguments, const CallSite& site);

// The arguments have been checked, and are used up. A signal may be pending afterwards.
[[gnu::always_inline]] inline Value invoke(Runtime& runtime, Routine& routine, Arguments arguments,
                                           const CallSite& site) {
  const SourceLocation outer = runtime.activity.where;
  if (site.location) runtime.activity.where = site.location;
  runtime.changes += static_cast<std::uint64_t>(routine.counts_as_change);
  Value result = routine.builtin != nullptr ? routine.builtin(runtime, arguments)
                 : routine.context          ? invoke_function(runtime, routine, arguments, site)
                                            : routine.native(runtime, arguments);
  runtime.activity.where = outer;
  return result;
}

}  // namespace parse
