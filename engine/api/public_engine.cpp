// The public Engine: a runtime with the dialect, and the words that a caller adds to it.
#include "engine/api/bridge.hpp"
#include "engine/eval/function.hpp"
#include "engine/eval/syntax.hpp"
#include "engine/match/matcher.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"

namespace parse::api {

Engine::Engine(std::function<void(std::string_view)> print) : inner_(std::make_shared<Inner>()) {
  if (!print) print = [](std::string_view /*text*/) {};
  inner_->runtime.print = std::move(print);
  install_dialect(inner_->runtime);
}

Value Engine::evaluate(std::string_view code) {
  return call_engine([&] { return Bridge::wrap(inner_->runtime.evaluate(read_all(code))); });
}

void Engine::set(std::string_view word, const Value& value) {
  inner_->runtime.global(Symbol::intern(word)) = Bridge::unwrap(value);
  ++inner_->runtime.changes;
}

void Engine::define_function(std::string_view word, std::string_view specification, std::function<Value(Values)> body) {
  auto call = [body = std::move(body)](Runtime& /*runtime*/, Arguments arguments) {
    return call_user([&] { return Bridge::unwrap(body(Bridge::wrap_all(arguments))); });
  };
  // What the body does is unknown, so it counts as output: no call is skipped, repeated or moved.
  const Effects effects{.prints = true};
  set(word, call_engine([&] { return Bridge::wrap(make_native(word, specification, effects, std::move(call))); }));
}

void Engine::define_syntax(std::string_view word, Syntax syntax) {
  parse::Syntax inner;
  inner.parser = [parser = std::move(syntax.parser)](Runtime& /*runtime*/, std::span<const std::string> symbols,
                                                     std::string_view look_ahead, const parse::Value& /*state*/) {
    return call_user([&] { return parser(symbols, look_ahead); });
  };
  inner.implementation = [implementation = std::move(syntax.implementation)](
                             Runtime& /*runtime*/, const parse::Value& /*scope*/, const parse::Value& inputs,
                             const parse::Value& /*state*/) {
    return call_user([&] { return Bridge::unwrap(implementation(Bridge::wrap_all(inputs.items()))); });
  };
  call_engine(
      [&] { parse::define_syntax(inner_->runtime, parse::Value::word(Symbol::intern(word)), std::move(inner)); });
}

}  // namespace parse::api
