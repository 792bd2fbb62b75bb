// Built-ins that print.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

void send_output(Runtime& runtime, std::string_view bytes) {
  if (runtime.print) runtime.print(bytes);
}

std::string text_to_print(Runtime& runtime, const Value& value) {
  return form(value.is(Type::block) ? Value::block(reduce_code(runtime, value)) : value);
}

Value print_builtin(Runtime& runtime, Arguments arguments) {
  send_output(runtime, text_to_print(runtime, arguments[0]) + '\n');
  return {};
}

Value prin_builtin(Runtime& runtime, Arguments arguments) {
  send_output(runtime, text_to_print(runtime, arguments[0]));
  return {};
}

Value probe_builtin(Runtime& runtime, Arguments arguments) {
  send_output(runtime, mold(arguments[0]) + '\n');
  return arguments[0];
}

Value warn_builtin(Runtime& runtime, Arguments arguments) {
  const std::string message = text_to_print(runtime, arguments[0]);
  if (runtime.warn) runtime.warn(message);
  return {};
}

constexpr Builtin output_table[] = {
    {"print", "value [any-type!]", prints | runs_data, print_builtin},
    {"prin", "value [any-type!]", prints | runs_data, prin_builtin},
    {"probe", "value [any-type!]", prints, probe_builtin},
    {"warn", "value [any-type!]", warns | runs_data, warn_builtin},
};

}  // namespace

std::span<const Builtin> output_builtins() { return output_table; }

}  // namespace parse
