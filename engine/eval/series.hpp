// What all series have in common, over both kinds of storage. An index counts elements; an offset counts units of
// storage, which are bytes in a text and values in a block. Nothing here reads further than it is asked to.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/value/block.hpp"
#include "engine/value/extent.hpp"
#include "engine/value/text.hpp"

namespace parse {

inline std::size_t storage_size(const Value& series) {
  return has_text(series.type()) ? series.text().size() : series.as_block().items.size();
}
// The offset of an index, or of the tail if that comes first.
inline std::size_t offset_at(const Value& series, std::size_t index) {
  return is_any_string(series.type()) ? series.text().offset_of(index) : std::min(index, storage_size(series));
}
inline std::size_t offset_of(const Value& series) { return offset_at(series, series.index()); }
inline Value position_at(const Value& series, std::size_t offset) {
  return series.at(is_any_string(series.type()) ? series.text().index_of(offset) : offset);
}
inline Extent rest_of(const Value& series) { return {offset_of(series), storage_size(series)}; }
inline bool at_tail(const Value& series) { return offset_of(series) == storage_size(series); }
inline bool same_series(const Value& left, const Value& right) { return left.heap_object() == right.heap_object(); }

// In elements, from the index.
std::size_t length_of(const Value& series);
// Stops at the head and at the tail.
Value skip_elements(const Value& series, std::int64_t count);
// What a /part argument selects: a count from the index, which may be negative, or another position in the series.
// None selects the rest.
Extent part_of(const Value& series, const Value& limit);
// A /skip argument: the size of a record, which is 1 for none.
std::size_t record_size_of(const Value& size);

// `number` is 1 at the index and -1 just before it. Outside the series these give none and false.
Value pick_element(const Value& series, std::int64_t number);
bool poke_element(const Value& series, std::int64_t number, const Value& element);

std::string_view bytes_in(const Value& text, Extent extent);
std::span<const Value> items_in(const Value& block, Extent extent);
// Characters or integers, for a text.
BudgetVector<Value> elements_in(const Value& series, Extent extent);
Value copy_extent(const Value& series, Extent extent);
// A new series of that type, made of elements as `elements_in` gives them.
Value series_of(Type type, std::span<const Value> elements);

// Each replaces an extent, and gives the offset just after what took its place. That may be part of the same series.
std::size_t splice_text(const Value& text, Extent extent, std::string_view bytes);
std::size_t splice_items(const Value& block, Extent extent, std::span<const Value> items);
std::size_t splice_elements(const Value& series, Extent extent, std::span<const Value> elements);

// A text that would stay the same is not touched, and so goes on sharing its bytes.
inline void rewrite_text(const Value& text, Extent extent, std::string_view bytes) {
  if (bytes != bytes_in(text, extent)) splice_text(text, extent, bytes);
}

// What `insert` and its kin put into a series.
struct Insertion {
  const Value& value;
  bool only = false;       // a block is one element
  std::size_t copies = 1;  // it is repeated
};
std::size_t splice_value(const Value& series, Extent extent, const Insertion& insertion);
inline void append_value(const Value& series, const Insertion& insertion) {
  const std::size_t tail = storage_size(series);
  splice_value(series, {tail, tail}, insertion);
}
// The number of elements that it would add.
std::size_t count_inserted(const Value& series, const Insertion& insertion);

}  // namespace parse
