// The `syntax` word: custom syntax whose parser and implementation are functions.
#include "engine/eval/syntax.hpp"

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

class ScriptedParser {
 public:
  explicit ScriptedParser(Value function) : function_(std::move(function)) {}

  std::optional<std::string> operator()(Runtime& runtime, std::span<const std::string> symbols,
                                        std::string_view look_ahead, const Value& state) {
    const Value arguments[] = {symbols_block(symbols, state), Value::string(look_ahead), state};
    const Value next = runtime.call(function_, arguments);
    if (next.is(Type::error)) raise_error_value(next);
    if (!next.truthy()) return std::nullopt;
    if (!next.is(Type::string) && !next.is(Type::word) && !next.is(Type::character)) {
      throw_script_error("invalid-arg", "its parser must give a string or none, not " + type_name_of(next));
    }
    return form(next);
  }

 private:
  // The block grows with its form, which the state tells apart, so that a long form takes linear time.
  Value symbols_block(std::span<const std::string> symbols, const Value& state) {
    if (!identical(state, state_) || symbols_.items().size() + 1 != symbols.size()) symbols_ = Value::block();
    state_ = state;
    BudgetVector<Value>& items = symbols_.as_block().items;
    while (items.size() < symbols.size()) items.push_back(Value::string(symbols[items.size()]));
    return symbols_;
  }

  Value function_;
  Value state_;
  Value symbols_;
};

Value syntax_builtin(Runtime& runtime, Arguments arguments) {
  auto implementation = [function = arguments[2]](Runtime& caller, const Value& scope, const Value& inputs,
                                                  const Value& state) {
    const Value passed[] = {scope, inputs, state};
    return caller.call(function, passed);
  };
  define_syntax(runtime, arguments[0], {ScriptedParser(arguments[1]), std::move(implementation)});
  return arguments[0];
}

constexpr Builtin syntax_table[] = {
    {"syntax", "word [word!] parser [function!] implementation [function!]", assigns_words | runs_data, syntax_builtin},
};

}  // namespace

std::span<const Builtin> syntax_builtins() { return syntax_table; }

}  // namespace parse
