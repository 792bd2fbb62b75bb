// Finds a value, or a run of values, in a series.
#include "engine/eval/search.hpp"

#include <cstring>

#include "engine/eval/errors.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

bool item_matches(const Value& item, const Value& wanted, const SeriesQuery& query) {
  return query.same ? equal(item, wanted, Equality::same) : matches_key(item, wanted, query.exact_case);
}

bool items_match(std::span<const Value> items, const SeriesQuery& query) {
  const Value& pattern = query.pattern;
  if (query.only) return item_matches(items.front(), pattern, query);
  if (pattern.is(Type::datatype)) return items.front().is(pattern.as_datatype());
  if (pattern.is(Type::typeset)) return pattern.as_typeset().contains(items.front().type());
  if (!is_any_block(pattern.type())) return item_matches(items.front(), pattern, query);
  return std::equal(items.begin(), items.end(), pattern.items().begin(),
                    [&](const Value& item, const Value& wanted) { return item_matches(item, wanted, query); });
}

std::optional<Extent> search_block(const Value& block, Extent within, const SeriesQuery& query) {
  const std::size_t size = is_any_block(query.pattern.type()) && !query.only ? query.pattern.items().size() : 1;
  if (size == 0 || size > within.size()) return std::nullopt;
  const std::size_t farthest = query.anchored ? 0 : within.size() - size;
  for (std::size_t distance = 0; distance <= farthest; distance += query.step) {
    const std::size_t begin = query.backward ? within.end - size - distance : within.begin + distance;
    if (items_match(items_in(block, {begin, begin + size}), query)) return Extent{begin, begin + size};
  }
  return std::nullopt;
}

std::size_t find_bytes(std::string_view text, std::string_view bytes) {
  if (text.size() <= longest_plain_search) return text.find(bytes);
  const void* found = memmem(text.data(), text.size(), bytes.data(), bytes.size());
  return found != nullptr ? static_cast<std::size_t>(static_cast<const char*>(found) - text.data())
                          : std::string_view::npos;
}

class TextSearch {
 public:
  TextSearch(const Value& text, const SeriesQuery& query)
      : text_(text.text()), query_(query), binary_(text.is(Type::binary)) {
    const Value& pattern = query.pattern;
    if (pattern.is(Type::bitset)) {
      set_ = &pattern.as_char_set();
    } else if (pattern.is(Type::binary) && !binary_) {
      throw_invalid_argument(pattern);
    } else if (has_text(pattern.type()) && !pattern.is(Type::tag)) {
      literal_ = pattern.bytes();
    } else {
      const bool is_byte = binary_ && (pattern.is(Type::integer) || is_any_block(pattern.type()));
      literal_ = is_byte ? bytes_to_insert(pattern) : form(pattern);
    }
  }

  std::optional<Extent> find(Extent within) {
    if (set_ == nullptr && literal_.empty()) return std::nullopt;
    return query_.backward ? find_backward(within) : find_forward(within);
  }

 private:
  bool exact() const { return binary_ || query_.exact_case || query_.same; }

  // The size of the match at the start of a text that is not empty, or `no_match`.
  std::size_t match(std::string_view rest) const {
    if (set_ != nullptr) {
      const Decoded first = decode_element(rest, binary_);
      return set_->contains(first.code) ? first.size : no_match;
    }
    if (binary_) return rest.starts_with(literal_) ? literal_.size() : no_match;
    return match_prefix(rest, literal_, exact());
  }

  // Bytes can be compared as they are unless the literal could start or end inside a character.
  bool compares_bytes() const {
    return set_ == nullptr &&
           (binary_ || has_no_case(literal_) || (exact() && valid_prefix(literal_) == literal_.size()));
  }

  // How many ASCII characters at the start of the text cannot begin the literal in either case.
  std::size_t unpromising(std::string_view rest, char32_t first_upper) const {
    constexpr char32_t case_bit = 0x20;
    std::size_t count = 0;
    while (count < rest.size() && is_ascii(rest[count]) &&
           (static_cast<char32_t>(rest[count]) | case_bit) != (first_upper | case_bit)) {
      ++count;
    }
    return count;
  }

  std::optional<Extent> find_forward(Extent within) {
    std::string_view rest = text_.range(within.begin, within.end);
    const bool tries_everywhere = query_.step == 1 && !query_.anchored;
    if (tries_everywhere && compares_bytes() && !rest.empty()) {
      const std::size_t found = find_bytes(rest, literal_);
      if (found == std::string_view::npos) return std::nullopt;
      const std::size_t begin = within.begin + found;
      return Extent{begin, begin + literal_.size()};
    }
    const char32_t first_upper = set_ == nullptr ? to_upper(decode(literal_).code) : 0;
    for (;;) {
      if (tries_everywhere && set_ == nullptr) rest.remove_prefix(unpromising(rest, first_upper));
      if (rest.empty()) return std::nullopt;
      const std::size_t begin = within.end - rest.size();
      if (const std::size_t size = match(rest); size != no_match) return Extent{begin, begin + size};
      if (query_.anchored) return std::nullopt;
      rest.remove_prefix(binary_ ? std::min(query_.step, rest.size()) : size_of_characters(rest, query_.step));
    }
  }

  // Views only a few bytes at a time, since a view from the head would move the gap across the whole text.
  std::optional<Extent> find_backward(Extent within) {
    const std::size_t elements = set_ != nullptr ? 1 : binary_ ? literal_.size() : count_characters(literal_);
    std::size_t begin = within.end;
    for (std::size_t count = elements; retreat(begin, count, within.begin); count = query_.step) {
      const std::size_t size = match(text_.range(begin, std::min(within.end, begin + elements * longest_character)));
      if (size != no_match) return Extent{begin, begin + size};
      if (query_.anchored) break;
    }
    return std::nullopt;
  }

  bool retreat(std::size_t& offset, std::size_t elements, std::size_t first) {
    for (; elements > 0 && offset > first; --elements) {
      offset -=
          binary_ ? 1 : decode_last(text_.range(offset - std::min(offset - first, longest_character), offset)).size;
    }
    return elements == 0;
  }

  Text& text_;
  const SeriesQuery& query_;
  bool binary_;
  const CharSet* set_ = nullptr;
  std::string literal_;
};

}  // namespace

std::optional<Extent> search_series(const Value& series, Extent within, const SeriesQuery& query) {
  return is_any_block(series.type()) ? search_block(series, within, query) : TextSearch(series, query).find(within);
}

bool matches_key(const Value& item, const Value& key, bool exact_case) {
  if (is_any_word(item.type()) && is_any_word(key.type()) && !exact_case) return item.symbol() == key.symbol();
  return item.type() == key.type() && equal(item, key, exact_case ? Equality::strict : Equality::loose);
}

}  // namespace parse
