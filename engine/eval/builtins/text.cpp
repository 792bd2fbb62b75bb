// Built-ins that make text of values, and that reshape text.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/joining.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

std::size_t character_limit(const Value& limit) {
  if (limit.is(Type::none)) return MoldOptions().most_characters;
  return static_cast<std::size_t>(std::max<std::int64_t>(limit.as_integer(), 0));
}

Value form_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [value, part, limit] = unpack<3>(arguments);
  std::string text = form(value);
  if (part.truthy()) text.resize(size_of_characters(text, character_limit(limit)));
  return Value::string(text);
}

Value mold_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [value, only, all, flat, part, limit] = unpack<6>(arguments);
  return Value::string(mold(value, {only.truthy(), all.truthy(), flat.truthy(), character_limit(limit)}));
}

Value rejoin_builtin(Runtime& runtime, Arguments arguments) {
  return rejoined(Value::block(reduce_code(runtime, arguments[0])));
}

template <char32_t (*convert)(char32_t)>
Value change_case_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [text, part, limit] = unpack<3>(arguments);
  if (text.is(Type::character)) return Value::character(convert(text.as_character()));
  const Extent extent = part_of(text, limit);
  BudgetString converted;
  converted.reserve(extent.size());
  for (std::string_view bytes = bytes_in(text, extent); !bytes.empty();) {
    const Decoded next = decode(bytes);
    converted += encode(convert(next.code));
    bytes.remove_prefix(next.size);
  }
  rewrite_text(text, extent, converted);
  return text;
}

Value new_line_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [block, state, all, skip, size] = unpack<5>(arguments);
  const std::size_t step = record_size_of(size);
  const Extent extent = part_of(block, all.truthy() || skip.truthy() ? Value::none() : Value::integer(1));
  for (std::size_t number = 0; number < extent.size(); ++number) {
    block.as_block().items[extent.begin + number].set(Value::new_line, state.as_logic() && number % step == 0);
  }
  return block;
}

Value is_new_line_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const auto items = arguments[0].items();
  return Value::logic(!items.empty() && items.front().has(Value::new_line));
}

Value pad_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [value, width, left, with, filler] = unpack<5>(arguments);
  Value text = value.is(Type::string) ? value : Value::string(form(value));
  const std::size_t wanted = character_limit(width);
  const std::size_t offset = left.truthy() ? offset_of(text) : storage_size(text);
  if (!with.truthy()) filler = Value::character(' ');
  splice_value(text, {offset, offset}, {.value = filler, .copies = wanted - std::min(wanted, length_of(text))});
  return text;
}

constexpr std::string_view case_specification = "text [any-string! char!] /part length [integer! any-string!]";

constexpr Builtin text_table[] = {
    {"form", "value [any-type!] /part limit [integer!]", pure, form_builtin},
    {"mold", "value [any-type!] /only /all /flat /part limit [integer!]", pure, mold_builtin},
    {"rejoin", "values [block!]", runs_data, rejoin_builtin},
    {"uppercase", case_specification, changes_series, change_case_builtin<to_upper>},
    {"lowercase", case_specification, changes_series, change_case_builtin<to_lower>},
    {"new-line", "block [any-list!] state [logic!] /all /skip size [integer!]", changes_series, new_line_builtin},
    {"new-line?", "position [any-list!]", pure, is_new_line_builtin},
    {"pad", "value width [integer!] /left /with filler [char!]", changes_series, pad_builtin},
};

}  // namespace

std::span<const Builtin> text_builtins() { return text_table; }

}  // namespace parse
