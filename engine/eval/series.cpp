// What all series have in common, over both kinds of storage.
#include "engine/eval/series.hpp"

#include <limits>

#include "engine/eval/errors.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

std::size_t clamped_index(const Value& series, std::size_t index) {
  const std::size_t offset = offset_at(series, index);
  return offset < storage_size(series) ? index : position_at(series, offset).index();
}

std::optional<std::size_t> offset_of_number(const Value& series, std::int64_t number) {
  const std::size_t distance = without_sign(number);
  const std::size_t index = number < 0 ? clamped_index(series, series.index()) : series.index();
  if (number == 0 || (number < 0 && distance > index)) return std::nullopt;
  const std::size_t offset = offset_at(series, number < 0 ? index - distance : index + distance - 1);
  return offset < storage_size(series) ? std::optional(offset) : std::nullopt;
}

Decoded character_at(Text& text, std::size_t offset) {
  return decode(text.range(offset, std::min(text.size(), offset + longest_character)));
}

Value byte_value(char byte) { return Value::integer(static_cast<unsigned char>(byte)); }

std::string element_bytes(Type type, const Value& element) {
  if (!element.is(Type::character) && !element.is(Type::integer)) throw_invalid_argument(element);
  const std::int64_t code = element.as_integer();
  const bool is_character = element.is(Type::character) || (code >= 0 && code <= last_code_point);
  if (type != Type::binary && is_character) return encode(static_cast<char32_t>(code));
  if (code < 0 || code > 0xFF) throw_out_of_range(element);
  return {static_cast<char>(code)};
}

BudgetString joined_elements(Type type, std::span<const Value> elements) {
  BudgetString bytes;
  for (const Value& element : elements) bytes += element_bytes(type, element);
  return bytes;
}

// Too large a product becomes a size that no budget allows.
std::size_t repeated_size(std::size_t size, std::size_t copies) {
  constexpr std::size_t too_large = std::size_t{1} << 56U;
  return size != 0 && copies > too_large / size ? too_large : size * copies;
}

template <typename Container, typename Piece>
Container repeated(const Piece& piece, std::size_t copies) {
  Container all;
  all.reserve(repeated_size(piece.size(), copies));
  for (; copies > 0 && !piece.empty(); --copies) all.insert(all.end(), piece.begin(), piece.end());
  return all;
}

std::span<const Value> inserted_items(const Insertion& insertion) {
  const bool spliced = is_any_block(insertion.value.type()) && !insertion.only;
  return spliced ? insertion.value.items() : std::span(&insertion.value, 1);
}

// `storage` keeps the bytes if the value does not have them as they are.
std::string_view inserted_bytes(const Value& text, const Value& value, std::string& storage) {
  if (value.is(Type::string) || (value.is(Type::binary) && text.is(Type::binary))) return value.bytes();
  return storage = text.is(Type::binary) ? bytes_to_insert(value) : text_to_insert(value);
}

}  // namespace

std::size_t length_of(const Value& series) {
  const std::size_t total = position_at(series, storage_size(series)).index();
  return total - std::min(total, series.index());
}

Value skip_elements(const Value& series, std::int64_t count) {
  const std::size_t index = clamped_index(series, series.index());
  const std::size_t distance = without_sign(count);
  return series.at(count < 0 ? index - std::min(index, distance) : clamped_index(series, index + distance));
}

Extent part_of(const Value& series, const Value& limit) {
  if (limit.is(Type::none)) return rest_of(series);
  const bool counts = limit.is(Type::integer);
  if (!counts && !(is_series(limit.type()) && same_series(series, limit))) {
    throw_script_error("invalid-part", "/part needs a count or a position in the same series: " + describe(limit));
  }
  const std::size_t here = offset_of(series);
  const std::size_t there = offset_of(counts ? skip_elements(series, limit.as_integer()) : limit);
  return {std::min(here, there), std::max(here, there)};
}

std::size_t record_size_of(const Value& size) {
  if (size.is(Type::none)) return 1;
  if (size.as_integer() < 1) throw_out_of_range(size);
  return static_cast<std::size_t>(size.as_integer());
}

Value pick_element(const Value& series, std::int64_t number) {
  const auto offset = offset_of_number(series, number);
  if (!offset) return Value::none();
  if (is_any_block(series.type())) return series.as_block().items[*offset];
  if (series.is(Type::binary)) return byte_value(bytes_in(series, {*offset, *offset + 1}).front());
  return Value::character(character_at(series.text(), *offset).code);
}

bool poke_element(const Value& series, std::int64_t number, const Value& element) {
  const auto offset = offset_of_number(series, number);
  if (!offset) return false;
  if (is_any_block(series.type())) {
    Value& item = series.as_block().items[*offset];
    const bool starts_line = item.has(Value::new_line);
    item = element;
    item.set(Value::new_line, starts_line);
  } else {
    const std::size_t size = series.is(Type::binary) ? 1 : character_at(series.text(), *offset).size;
    series.text().splice(*offset, size, element_bytes(series.type(), element));
  }
  return true;
}

std::string_view bytes_in(const Value& text, Extent extent) { return text.text().range(extent.begin, extent.end); }

std::span<const Value> items_in(const Value& block, Extent extent) {
  return std::span<const Value>(block.as_block().items).subspan(extent.begin, extent.size());
}

BudgetVector<Value> elements_in(const Value& series, Extent extent) {
  if (is_any_block(series.type())) {
    const auto items = items_in(series, extent);
    return {items.begin(), items.end()};
  }
  BudgetVector<Value> elements;
  for (std::string_view bytes = bytes_in(series, extent); !bytes.empty();) {
    const Decoded next = decode_element(bytes, series.is(Type::binary));
    elements.push_back(series.is(Type::binary) ? byte_value(bytes.front()) : Value::character(next.code));
    bytes.remove_prefix(next.size);
  }
  return elements;
}

Value copy_extent(const Value& series, Extent extent) {
  if (is_any_block(series.type())) return Value::block(elements_in(series, extent), series.type());
  const auto copy = make_ref<Text>();
  copy->assign_part(series.text(), extent.begin, extent.end);
  return Value::holding(series.type(), *copy);
}

Value series_of(Type type, std::span<const Value> elements) {
  if (is_any_block(type)) return Value::block({elements.begin(), elements.end()}, type);
  return Value::string(joined_elements(type, elements), type);
}

std::size_t splice_text(const Value& text, Extent extent, std::string_view bytes) {
  text.text().splice(extent.begin, extent.size(), bytes);
  return extent.begin + bytes.size();
}

std::size_t splice_items(const Value& block, Extent extent, std::span<const Value> items) {
  block.as_block().splice(extent.begin, extent.end, items);
  return extent.begin + items.size();
}

std::size_t splice_elements(const Value& series, Extent extent, std::span<const Value> elements) {
  if (is_any_block(series.type())) return splice_items(series, extent, elements);
  return splice_text(series, extent, joined_elements(series.type(), elements));
}

std::size_t splice_value(const Value& series, Extent extent, const Insertion& insertion) {
  if (is_any_block(series.type())) {
    const auto items = inserted_items(insertion);
    if (insertion.copies == 1) return splice_items(series, extent, items);
    return splice_items(series, extent, repeated<BudgetVector<Value>>(items, insertion.copies));
  }
  std::string storage;
  const std::string_view bytes = inserted_bytes(series, insertion.value, storage);
  if (insertion.copies == 1) return splice_text(series, extent, bytes);
  return splice_text(series, extent, repeated<BudgetString>(bytes, insertion.copies));
}

std::size_t count_inserted(const Value& series, const Insertion& insertion) {
  if (is_any_block(series.type())) return repeated_size(inserted_items(insertion).size(), insertion.copies);
  std::string storage;
  const std::string_view bytes = inserted_bytes(series, insertion.value, storage);
  return repeated_size(series.is(Type::binary) ? bytes.size() : count_characters(bytes), insertion.copies);
}

}  // namespace parse
