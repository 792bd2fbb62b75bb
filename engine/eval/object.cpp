// Objects. `self` is not a field: it lives in a small context of its own, to which the object's code is bound too.
#include "engine/eval/object.hpp"

#include "engine/eval/binding.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/routine.hpp"
#include "engine/value/block.hpp"
#include "engine/value/copy.hpp"

namespace parse {
namespace {

// Marks a scope, in the part of an object value that a series uses for its index.
constexpr std::size_t reaches_globals = 1;

void bind_self(const Value& code, const Value& object) {
  const auto self = make_ref<Context>();
  add_field(*self, "self", object);
  bind(code, *self);
}

// A function of one object, for another that has the same fields in the same order.
Value moved_method(const Value& method, const Value& from, const Value& to) {
  const Routine& routine = as_routine(method);
  const Value body = moved_to_context(routine.body, *from.context(), *to.context());
  Value moved = make_function(routine.specification_block(), body).as_type(method.type());
  bind_self(body_of(moved), to);
  return moved;
}

void add_set_words(Context& context, const Value& specification) {
  for (const Value& item : specification.items()) {
    if (item.is(Type::set_word)) context.add(item.symbol());
  }
}

void run_specification(Runtime& runtime, const Value& object, const Value& specification) {
  Context& context = *object.context();
  add_set_words(context, specification);
  const Value body = bound_copy(specification, context);
  if (!context.find(Symbol::intern("self"))) bind_self(body, object);
  const OpenScope scope{body, context, runtime.activity.scope};
  const Override open_scope(runtime.activity.scope, &scope);
  runtime.evaluate(body);
}

void take_fields(const Value& object, const Value& donor) {
  Context& context = *object.context();
  const Context& given = *donor.context();
  for (const Symbol symbol : given.symbols) context.add(symbol);
  for (std::size_t slot = 0; slot < given.symbols.size(); ++slot) {
    Value value = given.values[slot];
    if (value.is(Type::function)) {
      value = make_function(specification_of(value), bound_copy(body_of(value), context));
      bind_self(body_of(value), object);
    }
    context.values[*context.find(given.symbols[slot])] = is_series(value.type()) ? deep_copy(value) : value;
  }
}

Value logic_named_by(const Value& item) {
  if (is_named(item, "true") || is_named(item, "yes") || is_named(item, "on")) return Value::logic(true);
  if (is_named(item, "false") || is_named(item, "no") || is_named(item, "off")) return Value::logic(false);
  return is_named(item, "none") ? Value::none() : item;
}

}  // namespace

Value make_object(Runtime& runtime, const Value& specification) {
  Value object = Value::holding(Type::object, *make_ref<Context>());
  run_specification(runtime, object, specification);
  return object;
}

Value make_plain_object(const Value& fields, const Value& prototype, bool keeps_words) {
  Value object = prototype.is(Type::none) ? Value::holding(Type::object, *make_ref<Context>()) : copy_object(prototype);
  Context& context = *object.context();
  std::vector<std::size_t> waiting;
  for (const Value& item : fields.items()) {
    if (item.is(Type::set_word)) {
      waiting.push_back(context.add(item.symbol()));
      context.values[waiting.back()] = Value::none();
      continue;
    }
    for (const std::size_t slot : waiting) context.values[slot] = keeps_words ? item : logic_named_by(item);
    waiting.clear();
  }
  return object;
}

Value copy_object(const Value& object) {
  Value copy = shallow_copy(object);
  for (Value& value : copy.context()->values) {
    if (body_of(value).is(Type::block)) value = moved_method(value, object, copy);
  }
  return copy;
}

Value derive_object(Runtime& runtime, const Value& prototype, const Value& extension) {
  Value object = copy_object(prototype);
  for (Value& value : object.context()->values) {
    if (is_series(value.type())) value = moved_to_context(deep_copy(value), *prototype.context(), *object.context());
  }
  if (extension.is(Type::object)) {
    take_fields(object, extension);
  } else if (extension.is(Type::block)) {
    run_specification(runtime, object, extension);
  } else {
    throw_invalid_argument(extension);
  }
  return object;
}

void add_field(Context& context, std::string_view name, Value value) {
  const std::size_t slot = context.add(Symbol::intern(name));
  context.values[slot] = std::move(value);
}

Value make_scope(Context& context) { return Value::holding(Type::object, context, reaches_globals); }

Value make_global_scope() { return make_scope(*make_ref<Context>()); }

bool is_scope(const Value& value) { return value.is(Type::object) && value.index() == reaches_globals; }

std::optional<Value> word_in(const Value& object, const Value& word) {
  Context& context = *object.context();
  if (const auto slot = context.find(word.symbol())) return word.bound_to(context, *slot);
  if (is_scope(object)) return Value::word(word.symbol(), word.type());
  return std::nullopt;
}

BudgetVector<Value> words_in(const Value& object) {
  Context& context = *object.context();
  BudgetVector<Value> words;
  for (const Symbol symbol : context.symbols) words.push_back(Value::word(symbol).bound_to(context, words.size()));
  return words;
}

}  // namespace parse
