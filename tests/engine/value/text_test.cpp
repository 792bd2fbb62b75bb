// Text with a gap against a plain string, and the characters and sets that it is made of.
#include <map>
#include <random>

#include "engine/value/char_set.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"
#include "tests/catch.hpp"

namespace parse {

TEST_CASE("a text keeps its bytes and its character indexes through edits") {
  const std::array<std::string_view, 8> parts{
      "a", "bcdefghijklmnopqrstuvwxyzbcdefghijklmnopqrstuvwxyz", "é", "€", "😀", "\xC3", "\xA9", "\xE2\x82"};
  std::mt19937 random(1);
  for (int round = 0; round < 150; ++round) {
    const std::string original(random() % 200, 'x');
    std::string plain = original;
    const Ref<Text> text = make_ref<Text>();
    text->borrow(original);
    for (int step = 0; step < 60; ++step) {
      INFO("round " << round << ", step " << step);
      const std::size_t count = count_characters(plain);
      const std::size_t index = random() % (count + 1);
      const std::size_t offset = size_of_characters(plain, index);
      if (step % 3 == 0) REQUIRE(text->index_of(text->size()) == count);
      REQUIRE((step % 2 == 0 ? text->offset_of(index) == offset : text->index_of(offset) == index));
      if (step % 7 == 0) REQUIRE(text->from(offset) == plain.substr(offset));
      const std::size_t removed = size_of_characters(std::string_view(plain).substr(offset), random() % 3);
      const std::string_view inserted = random() % 4 == 0 ? "" : parts[random() % parts.size()];
      text->splice(offset, removed, inserted);
      plain.replace(offset, removed, inserted);
    }
    REQUIRE(text->from(0) == plain);
  }
}

TEST_CASE("a text can take in a part of itself") {
  const Ref<Text> text = make_ref<Text>("abcdef");
  text->splice(1, 1, text->range(2, 6));
  CHECK(text->from(0) == "acdefcdef");
}

TEST_CASE("a byte that is not UTF-8 is one character, from either side") {
  for (const std::string_view bytes : {"\x80", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\xFF"}) {
    CHECK(count_characters(bytes) == bytes.size());
    CHECK(valid_prefix(bytes) == 0);
    CHECK(encode(decode(bytes).code) == bytes.substr(0, 1));
    CHECK(encode(decode_last(bytes).code) == bytes.substr(bytes.size() - 1));
  }
}

TEST_CASE("case variants are exactly the characters with the same uppercase") {
  std::map<char32_t, std::vector<char32_t>> by_upper;
  for (char32_t code = 0; code <= last_code_point; ++code) {
    if (to_upper(code) != code) by_upper[to_upper(code)].push_back(code);
  }
  for (auto& [upper, codes] : by_upper) {
    if (to_upper(upper) == upper) codes.insert(std::lower_bound(codes.begin(), codes.end(), upper), upper);
    for (const char32_t code : codes) {
      if (case_variants(code) != codes) FAIL_CHECK("code " << static_cast<unsigned>(code));
    }
  }
  CHECK(match_prefix("ſx", "S", false) == 2);
  CHECK(match_prefix("\u212A", "k", false) == no_match);
  CHECK(match_prefix("ẞ", "ß", false) == no_match);
}

TEST_CASE("set operations agree with logic, also for categories and stray bytes") {
  const CharSet letters = CharSet::category("L").value_or(CharSet());
  const std::vector<CharSet> sets{CharSet(),
                                  letters,
                                  ~letters,
                                  CharSet::range('a', U'я'),
                                  ~CharSet::of_characters("aé€"),
                                  letters & ~CharSet::of(U'я')};
  for (const CharSet& left : sets) {
    for (const CharSet& right : sets) {
      for (const char32_t code : {U'a', U'1', U'é', U'я', U'€', U'語', char32_t{stray_byte_base + 0xFF}}) {
        CHECK((left | right).contains(code) == (left.contains(code) || right.contains(code)));
        CHECK((left & right).contains(code) == (left.contains(code) && right.contains(code)));
      }
    }
  }
  CHECK_FALSE(CharSet::range(0, last_code_point).contains(stray_byte_base + 0xFF));
  CHECK_FALSE(CharSet::category("Xy"));
}

}  // namespace parse
