// Makes functions: reads their specifications and binds their bodies.
#include "engine/eval/routine.hpp"

#include <algorithm>

#include "engine/eval/binding.hpp"
#include "engine/eval/errors.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/typesets.hpp"

namespace parse {
namespace {

constexpr Typeset all_but_unset{~Typeset::of(Type::unset).bits};

[[noreturn]] void throw_bad_specification(const std::string& fault, const Value& item) {
  throw_script_error("bad-func-def", "in a function's specification, " + describe(item) + " " + fault, item.location());
}

Typeset allowed_types(const Value& block) {
  Typeset types;
  for (const Value& item : block.items()) {
    const std::optional<Typeset> meant = types_meant_by(item);
    if (!meant) throw_bad_specification("is not a type", item);
    types = types | *meant;
  }
  return types;
}

Parameter::Kind parameter_kind(const Value& item) {
  switch (item.type()) {
    case Type::word: return Parameter::Kind::evaluated;
    case Type::lit_word: return Parameter::Kind::literal;
    case Type::get_word: return Parameter::Kind::quoted;
    case Type::refinement: return Parameter::Kind::refinement;
    default: throw_bad_specification("is out of place", item);
  }
}

// Strings, a block of attributes at the start, and `return:` with its types only document a function.
std::vector<Parameter> read_parameters(std::span<const Value> items) {
  std::vector<Parameter> parameters;
  bool describes_result = false;
  for (const Value& item : items) {
    if (item.is(Type::string)) continue;
    if (is_named(item, "return", Type::set_word)) {
      describes_result = true;
    } else if (item.is(Type::block)) {
      if (!describes_result && !parameters.empty()) parameters.back().types = allowed_types(item);
    } else {
      const Parameter parameter{item.symbol(), parameter_kind(item), all_but_unset};
      const auto same_name = [&](const Parameter& other) { return other.symbol == parameter.symbol; };
      if (std::any_of(parameters.begin(), parameters.end(), same_name)) throw_bad_specification("is repeated", item);
      parameters.push_back(parameter);
      describes_result = false;
    }
  }
  return parameters;
}

// Whether `make` with this after it could give something that holds bound words.
bool may_make_scope(const Value& prototype) {
  const auto type = prototype.is(Type::word) ? type_named(prototype.symbol().name()) : std::nullopt;
  return !type || type == Type::object || type == Type::function || type == Type::op;
}

bool may_make_closures(const Value& code) {
  static const std::array makers = {Symbol::intern("func"), Symbol::intern("function"), Symbol::intern("does"),
                                    Symbol::intern("has"),  Symbol::intern("context"),  Symbol::intern("object")};
  static const Symbol make = Symbol::intern("make");
  const DepthGuard guard("function body", code.location());
  const auto items = code.items();
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Value& item = items[index];
    if (is_any_block(item.type()) && may_make_closures(item)) return true;
    if (!item.is(Type::word)) continue;
    if (std::find(makers.begin(), makers.end(), item.symbol()) != makers.end()) return true;
    if (item.symbol() == make && index + 1 < items.size() && may_make_scope(items[index + 1])) return true;
  }
  return false;
}

}  // namespace

Routine::Routine(const Value& specification)
    : parameters(read_parameters(specification.items())), arity(arguments_end(0)), specification_(specification) {}

void Routine::visit_references(ReferenceVisitor& visitor) const {
  specification_.visit_reference(visitor);
  body.visit_reference(visitor);
  if (context) visitor.visit(*context);
}

void Routine::drop_references() {
  specification_ = body = Value::none();
  context = {};
}

void Routine::imitate(const Routine& other, const std::function<Value(const Value&)>& translate) {
  parameters = other.parameters;
  arity = other.arity;
  name = other.name;
  builtin = other.builtin;
  native = other.native;
  effects = other.effects;
  counts_as_change = other.counts_as_change;
  refined_effects = other.refined_effects;
  if (other.context) context = Ref<Context>(translate(Value::holding(Type::object, *other.context)).context());
  body = translate(other.body);
  makes_closures = other.makes_closures;
  specification_ = translate(other.specification_);
}

std::optional<std::size_t> Routine::find_refinement(Symbol symbol) const {
  for (std::size_t slot = arity; slot < parameters.size(); ++slot) {
    if (parameters[slot].kind == Parameter::Kind::refinement && parameters[slot].symbol == symbol) return slot;
  }
  return std::nullopt;
}

std::size_t Routine::arguments_end(std::size_t first) const {
  while (first < parameters.size() && parameters[first].kind != Parameter::Kind::refinement) ++first;
  return first;
}

Ref<Routine> make_builtin_routine(std::string_view name, std::string_view specification, Effects effects) {
  auto routine = make_ref<Routine>(read_all(specification));
  routine->name = name;
  routine->effects = effects;
  routine->counts_as_change = effects.counts_as_change();
  return routine;
}

Value make_native(std::string_view name, std::string_view specification, Effects effects,
                  std::function<Value(Runtime&, Arguments)> body) {
  const auto routine = make_builtin_routine(name, specification, effects);
  routine->native = std::move(body);
  return Value::holding(Type::native, *routine);
}

Value make_function(const Value& specification, const Value& body) {
  const auto routine = make_ref<Routine>(deep_copy(specification));
  routine->context = make_ref<Context>();
  for (const Parameter& parameter : routine->parameters) routine->context->add(parameter.symbol);
  routine->body = bound_copy(body, *routine->context);
  routine->makes_closures = !routine->parameters.empty() && may_make_closures(routine->body);
  return Value::holding(Type::function, *routine);
}

Value make_operator(const Value& function) {
  if (!is_any_function(function.type()) || as_routine(function).arity != 2) {
    throw_script_error("bad-op-spec", "an operator is made of a function with two arguments");
  }
  return function.as_type(Type::op);
}

Effects effects_of(const Value& function) { return plain_effects_of(function) | as_routine(function).refined_effects; }

Effects plain_effects_of(const Value& function) { return as_routine(function).effects; }

Value body_of(const Value& function) {
  return is_any_function(function.type()) ? as_routine(function).body : Value::none();
}

Value specification_of(const Value& function) { return as_routine(function).specification_block(); }

}  // namespace parse
