// Carries values and errors between the public interface and the engine behind it.
#pragma once

#include "engine/eval/runtime.hpp"
#include "engine/parse.hpp"

namespace parse::api {

struct Value::Inner {
  parse::Value value;
};

struct Engine::Inner {
  Runtime runtime;
};

struct Bridge {
  static Value wrap(parse::Value value) {
    return Value(std::make_shared<Value::Inner>(Value::Inner{std::move(value)}));
  }
  static std::vector<Value> wrap_all(std::span<const parse::Value> values);
  static const parse::Value& unwrap(const Value& value) { return value.inner_->value; }
};

// Runs the engine for a caller, who knows only the public Error.
template <typename Action>
auto call_engine(Action action) {
  try {
    return action();
  } catch (const parse::Error& error) {
    throw Error(error.what());
  } catch (const Quit& quit) {
    throw Error("the code quit with status " + std::to_string(quit.status));
  }
}

// Runs a caller's function for the engine, whose `try` knows only the inner Error.
template <typename Action>
auto call_user(Action action) {
  try {
    return action();
  } catch (const Error& error) {
    throw parse::Error(ErrorKind::user, "message", error.what());
  }
}

}  // namespace parse::api
