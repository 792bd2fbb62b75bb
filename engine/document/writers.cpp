#include "engine/document/writers.hpp"

#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"

namespace parse::document {
namespace {

Value text_value(OptionalText text) { return text ? Value::string(*text) : Value::none(); }

Value names_value(std::span<const std::string> names) {
  BudgetVector<Value> values;
  for (const std::string& name : names) values.push_back(Value::string(name));
  return Value::block(std::move(values));
}

}  // namespace

void refuse_edit(const std::string& reason) { throw Error(ErrorKind::script, invalid_edit, reason); }

Value Writers::defined(Symbol word) {
  const Value held = separator_ ? Value() : runtime_.global(word);
  return is_any_function(held.type()) || has_text(held.type()) ? held : Value::none();
}

Writers::Text Writers::call(Symbol word, std::initializer_list<Value> arguments) {
  const Value held = defined(word);
  if (held.is(Type::none)) return std::nullopt;
  const Value result = has_text(held.type()) ? held : runtime_.call(held, {arguments.begin(), arguments.size()});
  if (!result.truthy() || result.is(Type::unset)) refuse_edit("the format cannot hold this");
  return is_binary_ ? bytes_to_insert(result) : text_to_insert(result);
}

Value Writers::source_value(OptionalText source) const {
  return source && is_binary_ ? Value::binary(*source) : text_value(source);
}

Writers::Text Writers::text(std::string_view text, OptionalText old, OptionalText name) {
  return call(text_, {text_value(text), source_value(old), text_value(name)});
}

Writers::Text Writers::literal(std::string_view text, OptionalText old, OptionalText name) {
  return call(literal_, {text_value(text), source_value(old), text_value(name)});
}

Writers::Text Writers::content(std::string_view source, std::string_view old, OptionalText name) {
  return call(content_, {source_value(source), source_value(old), text_value(name)});
}

Writers::Text Writers::member(std::span<const std::string> names, std::string_view source, OptionalText between) {
  return call(member_, {names_value(names), source_value(source), source_value(between)});
}

Writers::Text Writers::section(std::span<const std::string> names) { return call(section_, {names_value(names)}); }

Writers::Text Writers::element(std::span<const std::string> names, std::string_view source) {
  return call(element_, {names_value(names), source_value(source)});
}

Writers::Text Writers::map(std::string_view member) { return call(map_, {source_value(member)}); }
Writers::Text Writers::list(std::string_view item) { return call(list_, {source_value(item)}); }

Writers::Text Writers::count(std::size_t count, std::string_view old) {
  return call(count_, {Value::integer(static_cast<std::int64_t>(count)), source_value(old)});
}

std::string Writers::separator() { return separator_ ? *separator_ : call(separator_word_, {}).value_or(""); }

bool Writers::writes_sections() { return !defined(section_).is(Type::none); }
bool Writers::writes_maps() { return !defined(map_).is(Type::none); }

}  // namespace parse::document
