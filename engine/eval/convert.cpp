// Conversions to words and series, and the choice of conversion by type.
#include "engine/eval/convert.hpp"

#include "engine/eval/convert_scalar.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/context.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"
#include "engine/value/typesets.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

std::string big_endian(std::uint64_t bits, std::size_t size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(bits >> (8 * size));
  return bytes;
}

// Four bytes as in Red where those read back to the same integer, and otherwise eight.
std::string bytes_of_integer(std::uint64_t bits) { return big_endian(bits, bits <= UINT32_MAX ? 4 : 8); }

// The word that the text spells, so that it can be molded and read back.
std::optional<Value> word_spelled(std::string_view text, Type type) {
  const auto word = single_value_in(text);
  if (!word || !(is_any_word(word->type()) || word->is(type))) return std::nullopt;
  return Value::word(word->symbol(), type);
}

std::optional<Value> as_word_of_type(Type type, const Value& value) {
  if (is_any_word(value.type()) && is_any_word(type)) return value.as_type(type);
  if (value.is(Type::datatype)) return Value::word(Symbol::intern(type_name(value.as_datatype())), type);
  const bool spells =
      has_symbol(value.type()) || is_any_string(value.type()) || value.is(Type::character) || value.is(Type::logic);
  if (!spells) return std::nullopt;
  const std::string name = form(value);
  if (type == Type::issue) return name.empty() ? std::nullopt : std::optional(Value::word(Symbol::intern(name), type));
  return word_spelled(type == Type::refinement && !name.starts_with('/') ? '/' + name : name, type);
}

// As in [https example.org 8080 index.html #top].
std::optional<Value> url_from_parts(std::span<const Value> parts) {
  if (parts.empty()) return std::nullopt;
  BudgetString url(form(parts[0]) + "://");
  for (std::size_t index = 1; index < parts.size(); ++index) {
    const Value& part = parts[index];
    if (index > 1) url += index == 2 && part.is(Type::integer) ? ':' : part.is(Type::issue) ? '#' : '/';
    url += form(part);
  }
  return Value::string(url, Type::url);
}

std::optional<Value> as_string_of_type(Type type, const Value& value) {
  if (value.is(Type::binary) && value.bytes().starts_with(byte_order_mark)) {
    return Value::string(value.bytes().substr(byte_order_mark.size()), type);
  }
  if (has_text(value.type())) return shallow_copy(value).as_type(type);
  if (value.is(Type::none) || value.is(Type::unset)) return std::nullopt;
  if (type == Type::url && is_any_list(value.type())) return url_from_parts(value.items());
  return Value::string(value.is(Type::refinement) && type != Type::string ? mold(value) : text_to_insert(value), type);
}

std::optional<Value> as_binary_value(const Value& value) {
  if (has_text(value.type())) return shallow_copy(value).as_type(Type::binary);
  if (is_any_list(value.type()) || value.is(Type::tuple) || value.is(Type::character)) {
    return Value::binary(bytes_to_insert(value));
  }
  if (value.is(Type::integer)) return Value::binary(bytes_of_integer(value.first_payload()));
  if (is_float(value.type())) return Value::binary(big_endian(value.first_payload(), 8));
  if (value.is(Type::bitset)) return Value::binary(bitmap_of(value.as_char_set()));
  if (value.is(Type::issue)) return single_value_in("#{" + form(value) + "}");
  return std::nullopt;
}

BudgetVector<Value> fields_of(const Context& context) {
  BudgetVector<Value> body;
  for (std::size_t slot = 0; slot < context.symbols.size(); ++slot) {
    body.emplace_back(Value::word(context.symbols[slot], Type::set_word)).set(Value::new_line);
    body.emplace_back(context.values[slot]).set(Value::new_line, false);
  }
  return body;
}

BudgetVector<Value> names_of_types(Typeset types) {
  BudgetVector<Value> names = datatypes_in(types);
  for (Value& name : names) name = Value::word(Symbol::intern(type_name(name.as_datatype())));
  return names;
}

Value as_block_of_type(Type type, const Value& value) {
  if (is_any_block(value.type())) return shallow_copy(value).as_type(type);
  switch (value.type()) {
    case Type::map: return Value::block(as_map(value).body(), type);
    case Type::object: return Value::block(fields_of(*value.context()), type);
    case Type::typeset: return Value::block(names_of_types(value.as_typeset()), type);
    case Type::string: {
      const Value values = read_all(value.bytes());
      const bool one_path = is_any_path(type) && values.items().size() == 1 && is_any_path(values.items()[0].type());
      return (one_path ? values.items()[0] : values).as_type(type);
    }
    default: return Value::block({value}, type);
  }
}

std::optional<Value> as_map_value(const Value& value) {
  if (value.is(Type::map)) return shallow_copy(value);
  if (value.is(Type::object)) return make_map(fields_of(*value.context()));
  return is_any_list(value.type()) ? std::optional(make_map(value.items())) : std::nullopt;
}

std::optional<Value> as_typeset_value(const Value& value) {
  Typeset all;
  for (const Value& item : is_any_list(value.type()) ? value.items() : std::span(&value, 1)) {
    const auto types = types_meant_by(item);
    if (!types) return std::nullopt;
    all = all | *types;
  }
  return Value::typeset(all);
}

std::optional<Value> as_datatype_value(const Value& value) {
  if (value.is(Type::datatype)) return value;
  const auto type = value.is(Type::word) ? type_named(value.symbol().name()) : std::nullopt;
  return type ? std::optional(Value::datatype(*type)) : std::nullopt;
}

std::optional<Value> converted(Type type, const Value& value) {
  if (is_scalar(type)) return convert_to_scalar(type, value);
  if (has_symbol(type)) return as_word_of_type(type, value);
  if (is_any_string(type)) return as_string_of_type(type, value);
  if (is_any_block(type)) return as_block_of_type(type, value);
  switch (type) {
    case Type::unset: return Value();
    case Type::none: return Value::none();
    case Type::logic: return Value::logic(value.truthy());
    case Type::binary: return as_binary_value(value);
    case Type::map: return as_map_value(value);
    case Type::typeset: return as_typeset_value(value);
    case Type::datatype: return as_datatype_value(value);
    default: return std::nullopt;
  }
}

[[noreturn]] void throw_unconvertible(const char* id, Type type, const Value& value) {
  throw Error(ErrorKind::script, id, "cannot make " + std::string(type_name(type)) + " from " + describe(value));
}

}  // namespace

Value convert_to(Type type, const Value& value) {
  auto result = converted(type, value);
  if (!result) throw_unconvertible("bad-to-arg", type, value);
  return std::move(*result);
}

Value make_from(Type type, const Value& specification) {
  const Type given = specification.type();
  if (type == Type::logic && is_number(given)) return Value::logic(as_number(specification) != 0);
  if (is_number(type) && given == Type::logic)
    return convert_to(type, Value::integer(specification.as_logic() ? 1 : 0));
  // Series grow as needed, so the room that is asked for is not reserved.
  if (given == Type::integer || given == Type::floating) {
    if (has_text(type)) return Value::string({}, type);
    if (is_any_block(type)) return Value::block({}, type);
    if (type == Type::map) return make_map();
  }
  const bool has_items = is_any_block(given) || given == Type::map || given == Type::object;
  auto result = is_any_block(type) && !has_items ? std::nullopt : converted(type, specification);
  if (!result) throw_unconvertible("bad-make-arg", type, specification);
  return std::move(*result);
}

}  // namespace parse
