// The errors that code raises, and their conversion to and from error! values.
#include "engine/eval/errors.hpp"

#include <algorithm>
#include <array>

#include "engine/eval/object.hpp"
#include "engine/value/block.hpp"

namespace parse {
namespace {

// In the order of ErrorKind.
constexpr std::array<std::string_view, 6> error_kind_names = {"syntax", "script", "math", "access", "user", "limit"};
constexpr std::array<const char*, 3> error_argument_names = {"arg1", "arg2", "arg3"};

class RaisedError : public Error {
 public:
  RaisedError(const Error& error, Value raised) : Error(error), value(std::move(raised)) {}
  Value value;
};

class StraySignal : public Error {
 public:
  StraySignal(const char* id, const char* message) : Error(ErrorKind::script, id, message) {}
};

Value plain_word(std::string_view name) { return Value::word(Symbol::intern(name)); }

Value field_or_none(const Value& object, std::string_view name) {
  const Context& context = *object.context();
  const auto slot = context.find(Symbol::intern(name));
  return slot ? context.values[*slot] : Value::none();
}

Value build_error(const Value& type, const Value& id, const Value& message, std::span<const Value> arguments) {
  const auto context = make_ref<Context>();
  add_field(*context, "type", type);
  add_field(*context, "id", id);
  add_field(*context, "message", message);
  for (std::size_t number = 0; number < error_argument_names.size(); ++number) {
    add_field(*context, error_argument_names[number], number < arguments.size() ? arguments[number] : Value::none());
  }
  return Value::holding(Type::error, *context);
}

Value make_error_of_fields(const Value& fields) {
  std::array<Value, error_argument_names.size()> arguments;
  for (std::size_t number = 0; number < arguments.size(); ++number) {
    arguments[number] = field_or_none(fields, error_argument_names[number]);
  }
  Value error = make_error_value(field_or_none(fields, "type"), field_or_none(fields, "id"), arguments);
  const Value message = field_or_none(fields, "message");
  if (message.is(Type::string)) add_field(*error.context(), "message", message);
  return error;
}

}  // namespace

std::string type_name_of(const Value& value) { return std::string(type_name(value.type())); }

void throw_script_error(const char* id, const std::string& message, SourceLocation location) {
  throw Error(ErrorKind::script, id, message, location);
}

void throw_invalid_argument(const Value& argument) {
  throw_script_error("invalid-arg", "invalid argument: " + describe(argument));
}

void throw_out_of_range(const Value& argument) {
  throw_script_error("out-of-range", "value out of range: " + describe(argument));
}

void throw_needs_value(const Value& target) {
  throw_script_error("need-value", describe(target) + " needs a value", target.location());
}

void throw_stray_signal(Signal signal) {
  switch (signal) {
    case Signal::break_loop: throw StraySignal("break", "break works only in a loop");
    case Signal::continue_loop: throw StraySignal("continue", "continue works only in a loop");
    case Signal::leave_function: throw StraySignal("return", "return and exit work only in a function");
    default: throw StraySignal("throw", "no catch takes this throw");
  }
}

void throw_no_value(Runtime& runtime, const Value& word) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the search may run code that moves the original
  const Value unset_word = word;
  std::vector<std::string_view> locals;
  if (const OpenScope* scope = runtime.activity.scope) {
    for (const Symbol symbol : scope->context.symbols) locals.push_back(symbol.name());
  }
  std::string message = std::string(word.symbol().name()) + " has no value";
  if (const auto nearest = runtime.nearest_word(word.symbol().name(), locals)) {
    message += "; did you mean " + *nearest + (nearest->ends_with('?') ? "" : "?");
  }
  throw_script_error("no-value", message, unset_word.location());
}

Value error_value_of(const Error& error) {
  const auto* raised = dynamic_cast<const RaisedError*>(&error);
  if (raised != nullptr) return raised->value;
  Value message = Value::string(error.what());
  message.set_location(error.location());  // for when it is raised again
  const bool is_stray = dynamic_cast<const StraySignal*>(&error) != nullptr;
  const std::string_view kind = is_stray ? "throw" : error_kind_names[static_cast<std::size_t>(error.kind())];
  return build_error(plain_word(kind), plain_word(error.id()), message, {});
}

Value make_error_value(const Value& type, const Value& id, std::span<const Value> arguments) {
  if (!is_any_word(type.type()) || !is_any_word(id.type())) {
    throw_script_error("invalid-spec-field", "an error needs a word for its type and one for its id");
  }
  std::string message = id.symbol() == Symbol::intern("message") ? "" : form(id);
  const char* separator = message.empty() ? "" : ": ";
  for (const Value& argument : arguments) {
    if (!argument.is(Type::none)) message += std::exchange(separator, " ") + form(argument);
  }
  return build_error(Value::word(type.symbol()), Value::word(id.symbol()), Value::string(message), arguments);
}

Value make_error_value(Runtime& runtime, const Value& specification) {
  if (specification.is(Type::string)) {
    return make_error_value(plain_word("user"), plain_word("message"), {&specification, 1});
  }
  if (specification.is(Type::error)) return make_error_of_fields(specification);
  if (!specification.is(Type::block)) throw_invalid_argument(specification);
  const auto items = specification.items();
  if (items.size() >= 2 && items[0].is(Type::word)) return make_error_value(items[0], items[1], items.subspan(2));
  return make_error_of_fields(make_object(runtime, specification));
}

void raise_error_value(const Value& error) {
  const auto* name = std::find(error_kind_names.begin(), error_kind_names.end(), form(field_or_none(error, "type")));
  const auto kind =
      name == error_kind_names.end() ? ErrorKind::user : static_cast<ErrorKind>(name - error_kind_names.begin());
  const Value message = field_or_none(error, "message");
  std::string line = form(message);
  std::replace(line.begin(), line.end(), '\n', ' ');
  throw RaisedError(Error(kind, "message", line, message.location()), error);
}

}  // namespace parse
