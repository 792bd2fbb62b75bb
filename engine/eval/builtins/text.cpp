// Built-ins that make text of values and values of text, and that reshape text.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/series.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/copy.hpp"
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
  Value values = Value::block(reduce_code(runtime, arguments[0]));
  if (at_tail(values)) return values;
  const Value& first = values.items().front();
  Value joined = is_series(first.type()) ? shallow_copy(first) : Value::string(form(first));
  splice_value(joined, {storage_size(joined), storage_size(joined)}, {values.at(1)});
  return joined;
}

Value load_next(Runtime& runtime, const Value& source, Extent extent, const Value& position) {
  const auto first = read_first(bytes_in(source, extent));
  runtime.assign(position, position_at(source, first ? extent.begin + first->end : extent.end));
  return first ? Value::block({first->value}) : Value::block();
}

Value load_builtin(Runtime& runtime, Arguments arguments) {
  auto [source, all, next, position, part, limit] = unpack<6>(arguments);
  const Extent extent = part_of(source, limit);
  const Value values =
      next.truthy() ? load_next(runtime, source, extent, position) : read_all(bytes_in(source, extent));
  return values.items().size() == 1 && !all.truthy() ? values.items().front() : values;
}

// Replaces the extent by what `rewrite` makes of its bytes. A text that would stay the same is not touched.
template <typename Rewrite>
void rewrite_text(const Value& text, Extent extent, Rewrite rewrite) {
  const std::string_view bytes = bytes_in(text, extent);
  const BudgetString rewritten = rewrite(bytes);
  if (rewritten != bytes) splice_text(text, extent, rewritten);
}

template <char32_t (*convert)(char32_t)>
Value change_case_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [text, part, limit] = unpack<3>(arguments);
  if (text.is(Type::character)) return Value::character(convert(text.as_character()));
  rewrite_text(text, part_of(text, limit), [](std::string_view bytes) {
    BudgetString converted;
    converted.reserve(bytes.size());
    while (!bytes.empty()) {
      const Decoded next = decode(bytes);
      converted += encode(convert(next.code));
      bytes.remove_prefix(next.size);
    }
    return converted;
  });
  return text;
}

constexpr std::string_view trimmed_spaces = " \t\n\r";

std::string_view without_ends(std::string_view bytes, std::string_view unwanted, bool head = true, bool tail = true) {
  if (head) bytes.remove_prefix(std::min(bytes.find_first_not_of(unwanted), bytes.size()));
  if (tail) bytes = bytes.substr(0, bytes.find_last_not_of(unwanted) + 1);
  return bytes;
}

// Each line loses the space around it. As in Red, a line break after the last of them stays.
BudgetString with_lines_trimmed(std::string_view bytes) {
  std::string_view rest = without_ends(bytes, trimmed_spaces);
  const std::size_t end = static_cast<std::size_t>(rest.data() - bytes.data()) + rest.size();
  BudgetString trimmed;
  for (std::size_t size = 0; (size = rest.find('\n')) != std::string_view::npos; rest.remove_prefix(size + 1)) {
    trimmed.append(without_ends(rest.substr(0, size), trimmed_spaces)) += '\n';
  }
  trimmed += without_ends(rest, trimmed_spaces);
  if (bytes.find('\n', end) != std::string_view::npos) trimmed += '\n';
  return trimmed;
}

BudgetString on_one_line(std::string_view bytes) {
  BudgetString line;
  for (const char byte : without_ends(bytes, trimmed_spaces)) {
    if (trimmed_spaces.find(byte) == std::string_view::npos) {
      line += byte;
    } else if (line.back() != ' ') {
      line += ' ';
    }
  }
  return line;
}

BudgetString without_characters(std::string_view bytes, const CharSet& unwanted, bool binary) {
  BudgetString kept;
  while (!bytes.empty()) {
    const Decoded next = binary ? Decoded{static_cast<unsigned char>(bytes.front()), 1} : decode(bytes);
    if (!unwanted.contains(next.code)) kept += bytes.substr(0, next.size);
    bytes.remove_prefix(next.size);
  }
  return kept;
}

CharSet characters_to_trim(const Value& named) {
  if (!has_text(named.type())) return CharSet::of(static_cast<char32_t>(named.as_integer()));
  CharSet set;
  for (const Value& element : elements_in(named, rest_of(named))) set = set | characters_to_trim(element);
  return set;
}

void trim_block(const Value& block) {
  BudgetVector<Value> items = elements_in(block, rest_of(block));
  std::erase_if(items, [](const Value& item) { return item.is(Type::none); });
  splice_items(block, rest_of(block), items);
}

void trim_text(Arguments arguments) {
  auto [text, head, tail, lines, all, with, named] = unpack<7>(arguments);
  const bool binary = text.is(Type::binary);
  const std::string_view spaces = binary ? std::string_view("\0", 1) : trimmed_spaces;
  const std::string_view bytes = bytes_in(text, rest_of(text));
  BudgetString trimmed;
  if (all.truthy() || with.truthy()) {
    const BudgetString original(bytes);  // `named` may be a view of the same text
    trimmed = without_characters(original, with.truthy() ? characters_to_trim(named) : CharSet::of_characters(spaces),
                                 binary);
  } else if (binary || head.truthy() || tail.truthy()) {
    trimmed = without_ends(bytes, spaces, head.truthy() || !tail.truthy(), tail.truthy() || !head.truthy());
  } else {
    trimmed = lines.truthy() ? on_one_line(bytes) : with_lines_trimmed(bytes);
  }
  rewrite_text(text, rest_of(text), [&](std::string_view /*bytes*/) { return std::move(trimmed); });
}

Value trim_builtin(Runtime& /*runtime*/, Arguments arguments) {
  if (is_any_block(arguments[0].type())) {
    trim_block(arguments[0]);
  } else {
    trim_text(arguments);
  }
  return arguments[0];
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
    {"load", "source [string! binary!] /all /next position [word!] /part length [integer! string! binary!]",
     makes_words, load_builtin, Builtin::prefix, sets_words},
    {"uppercase", case_specification, changes_series, change_case_builtin<to_upper>},
    {"lowercase", case_specification, changes_series, change_case_builtin<to_lower>},
    {"trim", "series [series!] /head /tail /lines /all /with characters [char! string! binary! integer!]",
     changes_series, trim_builtin},
    {"pad", "value width [integer!] /left /with filler [char!]", changes_series, pad_builtin},
};

}  // namespace

std::span<const Builtin> text_builtins() { return text_table; }

}  // namespace parse
