// The public Value: a handle on one of the engine's.
#include "engine/api/bridge.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"

namespace parse::api {
namespace {

[[noreturn]] void throw_other_kind(const Value& value, const std::string& wanted) {
  throw Error("expected " + wanted + ", found " + std::string(value.type()));
}

}  // namespace

std::vector<Value> Bridge::wrap_all(std::span<const parse::Value> values) {
  std::vector<Value> wrapped;
  wrapped.reserve(values.size());
  for (const parse::Value& value : values) wrapped.push_back(wrap(value));
  return wrapped;
}

Value::Value(std::shared_ptr<const Inner> inner) : inner_(std::move(inner)) {}
Value::Value() : Value(Bridge::wrap(parse::Value::none())) {}

Value Value::logic(bool truth) { return Bridge::wrap(parse::Value::logic(truth)); }
Value Value::integer(std::int64_t number) { return Bridge::wrap(parse::Value::integer(number)); }
Value Value::floating(double number) { return Bridge::wrap(parse::Value::floating(number)); }
Value Value::string(std::string_view utf8) { return Bridge::wrap(parse::Value::string(utf8)); }
Value Value::binary(std::string_view bytes) { return Bridge::wrap(parse::Value::binary(bytes)); }

Value Value::block(std::span<const Value> items) {
  BudgetVector<parse::Value> values;
  for (const Value& item : items) values.push_back(Bridge::unwrap(item));
  return Bridge::wrap(parse::Value::block(std::move(values)));
}

Value Value::load(std::string_view source) {
  const parse::Value all = call_engine([&] { return read_all(source); });
  if (all.items().size() != 1) throw Error("expected one value, found " + std::to_string(all.items().size()));
  return Bridge::wrap(all.items().front());
}

std::string_view Value::type() const { return type_name(inner_->value.type()); }
bool Value::truthy() const { return inner_->value.truthy(); }

std::string Value::text() const {
  const parse::Value& value = inner_->value;
  return has_text(value.type()) ? std::string(value.bytes()) : call_engine([&] { return form(value); });
}

std::string Value::mold() const {
  return call_engine([&] { return parse::mold(inner_->value); });
}

std::int64_t Value::as_integer() const {
  if (!inner_->value.is(Type::integer)) throw_other_kind(*this, "an integer");
  return inner_->value.as_integer();
}

double Value::as_number() const {
  const parse::Value& value = inner_->value;
  if (value.is(Type::integer)) return static_cast<double>(value.as_integer());
  if (!value.is(Type::floating) && !value.is(Type::percent)) throw_other_kind(*this, "a number");
  return value.as_floating();
}

std::vector<Value> Value::items() const {
  if (!is_any_block(inner_->value.type())) throw_other_kind(*this, "a block");
  return Bridge::wrap_all(inner_->value.items());
}

}  // namespace parse::api
