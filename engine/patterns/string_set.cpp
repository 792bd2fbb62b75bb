// Searches for any number of strings. A table of bits, indexed by a hash of the next few bytes, rules out nearly every
// position. At the others a binary search finds the greatest string that does not sort after the text: every string
// that begins there is a prefix of that one, and so is on its chain of links.
#include <algorithm>
#include <bit>
#include <cstring>

#include "engine/patterns/pattern.hpp"

namespace parse {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t word_size = sizeof(std::uint64_t);
// Up to here the engine's own choice of literals, with its vector search, is faster.
constexpr std::size_t most_outlined = 64;
constexpr std::size_t longest_outlined = 256;

std::uint64_t first_word(std::string_view bytes) {
  std::uint64_t word = 0;
  if (bytes.size() >= word_size) {
    std::memcpy(&word, bytes.data(), word_size);
  } else if (!bytes.empty()) {
    std::memcpy(&word, bytes.data(), bytes.size());
  }
  return word;
}

// It sorts as the first bytes do.
std::uint64_t head_of(std::string_view bytes) { return __builtin_bswap64(first_word(bytes)); }

class StartFilter {
 public:
  // One short string must not blunt the test for all the long ones, so there is a key for each class of sizes.
  explicit StartFilter(std::span<const std::string> strings) {
    std::array<std::size_t, 3> key_sizes{};
    const auto key_size_for = [&](const std::string& text) -> std::size_t& {
      return key_sizes[text.size() < 3 ? 0 : text.size() < 5 ? 1 : 2];
    };
    for (const std::string& text : strings) {
      std::size_t& size = key_size_for(text);
      size = std::min({size == 0 ? word_size : size, text.size(), word_size});
      passes_all_ = passes_all_ || text.empty();
    }
    if (passes_all_) return;
    const auto width = std::clamp<unsigned>(static_cast<unsigned>(std::bit_width(strings.size())) + 8, 12, 26);
    shift_ = 64 - (width - 6);
    bits_.resize(std::size_t{1} << (width - 6));
    for (const std::size_t size : key_sizes) {
      if (size > 0) multipliers_.push_back(multiplier_for(size));
    }
    for (const std::string& text : strings) {
      const std::uint64_t word = first_word(text);
      bits_[word * multiplier_for(key_size_for(text)) >> shift_] |= std::uint64_t{1} << word % 64;
      const std::uint64_t longest = multiplier_for(std::min(text.size(), word_size));
      const std::uint64_t hash = second_hash(word, longest);
      bits_[hash / 64] |= std::uint64_t{1} << hash % 64;
      if (std::ranges::count(longest_multipliers_, longest) == 0) longest_multipliers_.push_back(longest);
    }
  }

  // The first position from `from` where a string may begin, or the size.
  std::size_t next(std::string_view text, std::size_t from) const {
    if (passes_all_) return from;
    switch (multipliers_.size()) {
      case 0: return text.size();
      case 1: return next_by<0>(text, from);
      case 2: return next_by<0, 1>(text, from);
      default: return next_by<0, 1, 2>(text, from);
    }
  }

 private:
  // The product depends on only so many first bytes of a word.
  static std::uint64_t multiplier_for(std::size_t key_size) { return 0x9E3779B97F4A7C15U << (64 - 8 * key_size); }
  std::uint64_t second_hash(std::uint64_t word, std::uint64_t multiplier) const {
    return (word * multiplier + multiplier) * 0xD6E8FEB86659FD93U >> (shift_ - 6);
  }

  // Words that begin alike pass the first test together. This one takes as much of each string as fits a word.
  [[gnu::noinline]] bool passes_again(std::uint64_t word) const {
    std::uint64_t passes = 0;
    for (const std::uint64_t multiplier : longest_multipliers_) {
      const std::uint64_t hash = second_hash(word, multiplier);
      passes |= bits_[hash / 64] >> (hash % 64);
    }
    return (passes & 1U) != 0;
  }

  template <std::size_t... Key>
  std::size_t next_by(std::string_view text, std::size_t from) const {
    const std::array multipliers{multipliers_[Key]...};
    const std::uint64_t* const bits = bits_.data();
    const unsigned shift = shift_;
    // The hash picks a word of the table, and the first byte a bit of that.
    const auto passes = [&](std::uint64_t word) {
      return ((bits[word * multipliers[Key] >> shift] | ...) & std::uint64_t{1} << word % 64) != 0;
    };
    constexpr std::size_t stride = 8;
    for (; from + stride + word_size <= text.size(); from += stride) {
#pragma GCC unroll 8
      for (std::size_t at = 0; at < stride; ++at) {
        const std::uint64_t word = first_word({text.data() + from + at, word_size});
        if (passes(word)) [[unlikely]] {
          if (passes_again(word)) return from + at;
        }
      }
    }
    while (from < text.size() && !passes(first_word(text.substr(from)))) ++from;
    return from;
  }

  std::vector<std::uint64_t> multipliers_;
  std::vector<std::uint64_t> longest_multipliers_;
  std::vector<std::uint64_t> bits_;
  unsigned shift_ = 0;
  bool passes_all_ = false;
};

class StringTable {
 public:
  StringTable(std::vector<std::string> sorted, MatchEnd end, bool binary)
      : strings_(std::move(sorted)), filter_(strings_), end_(end), binary_(binary) {
    for (const std::string& text : strings_) {
      std::size_t prefix = heads_.size() - 1;
      while (prefix != no_match && !text.starts_with(strings_[prefix])) prefix = longest_prefixes_[prefix];
      longest_prefixes_.push_back(prefix);
      heads_.push_back(head_of(text));
    }
  }

  std::optional<Extent> find(std::string_view text, std::size_t from, bool anchored, bool minds_end) const {
    for (;; ++from) {
      if (!anchored) from = filter_.next(text, from);
      const std::string_view rest = text.substr(from);
      for (std::size_t index = last_not_after(rest); index != no_match; index = longest_prefixes_[index]) {
        const std::size_t end = from + strings_[index].size();
        if (rest.starts_with(strings_[index]) && (!minds_end || may_end_match(end_, text, end, binary_)))
          return Extent{from, end};
      }
      if (anchored || from == text.size()) return std::nullopt;
    }
  }

 private:
  std::size_t last_not_after(std::string_view text) const {
    const std::uint64_t head = head_of(text);
    if (heads_.empty() || head < heads_.front()) return no_match;
    std::size_t last = 0;
    for (std::size_t size = heads_.size(); size > 1; size -= size / 2)
      last += heads_[last + size / 2] <= head ? size / 2 : 0;
    if (heads_[last] != head) return last;
    const auto first = std::ranges::lower_bound(heads_, head) - heads_.begin();
    const auto after = std::upper_bound(strings_.begin() + first, strings_.begin() + std::ptrdiff_t(last) + 1, text);
    return static_cast<std::size_t>(after - strings_.begin()) - 1;
  }

  const std::vector<std::string> strings_;
  const StartFilter filter_;
  const MatchEnd end_;
  const bool binary_;
  std::vector<std::uint64_t> heads_;
  std::vector<std::size_t> longest_prefixes_;
};

class StringSearcher final : public Searcher {
 public:
  explicit StringSearcher(std::shared_ptr<const StringTable> table) : table_(std::move(table)) {}

  std::optional<Extent> find(std::string_view text, std::size_t from, bool anchored) override {
    return table_->find(text, from, anchored, true);
  }
  std::size_t find_line(std::string_view lines, std::size_t from) override {
    return table_->find(lines, from, false, false).value_or(Extent{lines.size(), 0}).begin;
  }

 private:
  const std::shared_ptr<const StringTable> table_;
};

// Taken backwards, each string comes before its prefixes.
Outline choice_of(std::span<const std::string> sorted, MatchEnd end, bool binary) {
  Outline choice{.kind = Outline::Kind::choice};
  for (auto text = sorted.rbegin(); text != sorted.rend(); ++text) {
    std::vector<Outline>& parts = choice.parts.emplace_back().parts;
    for (std::string_view rest = *text; !rest.empty(); rest.remove_prefix(decode_element(rest, binary).size))
      parts.push_back(Outline::of_set(CharSet::of(decode_element(rest, binary).code)));
    if (end != MatchEnd::anywhere)
      parts.push_back(Outline::of_assertion(end == MatchEnd::word ? Assertion::word_end : Assertion::text_end));
  }
  return choice;
}

class StringSet final : public Pattern {
 public:
  StringSet(std::vector<std::string> sorted, MatchEnd end, bool binary) {
    description = "any of " + std::to_string(sorted.size()) + " strings";
    traits.is_exact = !sorted.empty() && sorted.size() <= most_outlined;
    for (const std::string& text : sorted) {
      traits.beyond_ascii |= ascii_prefix(text) < text.size();
      traits.is_exact &= text.size() <= longest_outlined && (binary || valid_prefix(text) == text.size());
    }
    traits.outline = traits.is_exact ? choice_of(sorted, end, binary)
                                     : Outline::around(Outline::Kind::repeat, Outline::of_set(~CharSet()));
    table_ = std::make_shared<StringTable>(std::move(sorted), end, binary);
  }

  std::unique_ptr<Searcher> make_searcher() const override { return std::make_unique<StringSearcher>(table_); }

 private:
  std::shared_ptr<const StringTable> table_;
};

}  // namespace

SharedPattern make_string_set(std::vector<std::string> strings, MatchEnd end, bool binary) {
  std::ranges::sort(strings);
  strings.erase(std::unique(strings.begin(), strings.end()), strings.end());
  return std::make_shared<StringSet>(std::move(strings), end, binary);
}

}  // namespace parse
