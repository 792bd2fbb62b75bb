// Every kernel that this processor can run is held to a plain loop, on buffers of the exact size.
#include <algorithm>
#include <random>

#include "engine/scan/byte_places.hpp"
#include "engine/scan/finder_cursor.hpp"
#include "engine/scan/run_scanner.hpp"
#include "engine/value/utf8.hpp"
#include "tests/catch.hpp"

namespace parse {
namespace {

constexpr std::string_view alphabet = "abAB \n\x80\xC3\xA9\xFF";

std::vector<char> random_bytes(std::mt19937& random, std::size_t most = 150) {
  std::vector<char> bytes(random() % most);
  const std::size_t variety = 1 + random() % alphabet.size();
  for (char& byte : bytes) byte = alphabet[random() % variety];
  return bytes;
}

ByteSet random_set(std::mt19937& random) {
  ByteSet set;
  for (auto count = 1 + random() % 2; count > 0; --count)
    set.set(static_cast<unsigned char>(alphabet[random() % alphabet.size()]));
  return set;
}

bool begins_at(const Shape& shape, std::string_view bytes, std::size_t position) {
  return position + shape.size() <= bytes.size() &&
         std::equal(shape.begin(), shape.end(), bytes.begin() + position,
                    [](const ByteSet& set, char byte) { return set[static_cast<unsigned char>(byte)]; });
}

std::size_t first_shape(std::span<const Shape> shapes, std::string_view bytes, std::size_t from) {
  const auto here = [&](const Shape& shape) { return begins_at(shape, bytes, from); };
  while (from < bytes.size() && std::none_of(shapes.begin(), shapes.end(), here)) ++from;
  return from;
}

}  // namespace

TEST_CASE("kernels count bytes and find sets and shapes") {
  for (const Kernels& kernel : supported_kernels()) {
    std::mt19937 random(1);
    for (int round = 0; round < 1500; ++round) {
      INFO(kernel.name << ", round " << round);
      const std::vector<char> buffer = random_bytes(random);
      const std::string_view bytes(buffer.data(), buffer.size());
      const std::size_t from = random() % (bytes.size() + 1);
      REQUIRE(kernel.count_byte(bytes, 'a') == static_cast<std::size_t>(std::count(bytes.begin(), bytes.end(), 'a')));

      const std::vector<Shape> single{{random_set(random)}};
      REQUIRE(kernel.find_in_set(set_tables(single[0][0]), bytes, from) == first_shape(single, bytes, from));

      std::vector<Shape> shapes(1 + random() % 20);
      for (Shape& shape : shapes)
        std::generate_n(std::back_inserter(shape), 2 + random() % 6, [&] { return random_set(random); });
      REQUIRE(Finder(shapes, kernel).find(bytes, from) == first_shape(shapes, bytes, from));
    }
  }
}

TEST_CASE("kernels count more bytes than one lane can") {
  const std::string bytes(20001, '\xFF');
  for (const Kernels& kernel : supported_kernels()) CHECK(kernel.count_byte(bytes, '\xFF') == bytes.size());
}

#ifdef __aarch64__
TEST_CASE("kernels use vectors on AArch64") {
  CHECK_THAT(std::string(kernels().name), Catch::Matchers::Matches("N(eon|EON).*|SVE.*"));
}
#endif

TEST_CASE("kernels mark the members of a set") {
  for (const Kernels& kernel : supported_kernels()) {
    std::mt19937 random(4);
    for (int round = 0; round < 1500; ++round) {
      const std::vector<char> bytes = random_bytes(random);
      const ByteSet set = random_set(random);
      std::vector<std::uint8_t> expected((bytes.size() + 7) / 8);
      for (std::size_t bit = 0; bit < 8 * expected.size(); ++bit) {
        if (bit >= bytes.size() || set[static_cast<unsigned char>(bytes[bit])])
          expected[bit / 8] |= static_cast<std::uint8_t>(1U << bit % 8);
      }
      std::vector<std::uint8_t> bits(expected.size());
      kernel.mark_set(set_tables(set), {bytes.data(), bytes.size()}, bits.data());
      if (bits != expected) FAIL(kernel.name << ", round " << round);
    }
  }
}

TEST_CASE("kernels list the places of a byte, and pass so many members") {
  for (const Kernels& kernel : supported_kernels()) {
    std::mt19937 random(5);
    for (int round = 0; round < 1500; ++round) {
      INFO(kernel.name << ", round " << round);
      const std::vector<char> buffer = random_bytes(random, 300);
      const std::string_view bytes(buffer.data(), buffer.size());
      std::vector<std::uint16_t> expected;
      for (std::size_t at = 0; (at = bytes.find('b', at)) != std::string_view::npos; ++at)
        expected.push_back(static_cast<std::uint16_t>(at));
      std::vector<std::uint16_t> listed(expected.size() + Kernels::spare_offsets);
      listed.resize(kernel.list_byte(bytes, 'b', listed.data()));
      REQUIRE(listed == expected);

      const std::size_t wanted = 1 + random() % 40;
      std::size_t left = wanted;
      const std::size_t after = kernel.pass_members(set_tables(ByteSet().set('b')), bytes, 0, left);
      REQUIRE(after == (left == wanted ? 0 : std::size_t{expected.at(wanted - left - 1)} + 1));
    }
  }
}

TEST_CASE("the places of a byte go on from window to window") {
  std::mt19937 random(6);
  for (int round = 0; round < 50; ++round) {
    const std::vector<char> buffer = random_bytes(random, 9000);
    const std::string_view bytes(buffer.data(), buffer.size());
    std::size_t from = random() % (bytes.size() + 1);
    for (BytePlaces places(bytes, '\n', from); from <= bytes.size(); ++from) {
      from = std::min(bytes.find('\n', from), bytes.size());
      if (places.next() != from) FAIL("round " << round << " at " << from);
    }
  }
}

TEST_CASE("a cursor finds what its finder does, where shapes are dense and where they are not") {
  for (const Kernels& kernel : supported_kernels()) {
    std::mt19937 random(7);
    for (int round = 0; round < 60; ++round) {
      std::vector<char> buffer;
      for (int part = 0; part < 4; ++part) std::ranges::copy(random_bytes(random, 6000), std::back_inserter(buffer));
      buffer.shrink_to_fit();
      const std::string_view bytes(buffer.data(), buffer.size());
      std::vector<Shape> shapes(round % 2 == 0 ? 1 : 1 + random() % 12);
      for (Shape& shape : shapes)
        std::generate_n(std::back_inserter(shape), 1 + random() % 6, [&] { return random_set(random); });
      const Finder finder(shapes, kernel);
      FinderCursor cursor;
      cursor.reset(&finder, bytes);
      for (std::size_t from = 0; from <= bytes.size(); from += 1 + random() % 9) {
        const std::size_t found = cursor.find(bytes, from);
        if (found != finder.find(bytes, from)) FAIL(kernel.name << ", round " << round << " from " << from);
        from = random() % 50 == 0 ? from - std::min<std::size_t>(from, 20) : found;
      }
    }
  }
}

TEST_CASE("kernels find the first byte that is not UTF-8") {
  const std::array<std::string_view, 8> valid{
      "a", "é", "€", "😀", "\xE0\xA0\x80", "\xED\x9F\xBF", "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBF"};
  const std::string_view edges = "a\x80\x8F\x90\x9F\xA0\xBF\xC0\xC1\xC2\xE0\xED\xF0\xF4\xF5";
  for (const Kernels& kernel : supported_kernels()) {
    std::mt19937 random(3);
    for (int round = 0; round < 20000; ++round) {
      std::string text;
      for (auto count = 1 + random() % 200; count > 0; --count) {
        text += valid[random() % valid.size()];
        if (random() % 100 == 0) text.append(random() % 600, 'a');
      }
      text[random() % text.size()] = edges[random() % edges.size()];
      if (kernel.find_stray_byte(text) != valid_prefix(text)) FAIL(kernel.name << ", round " << round);
    }
  }
}

TEST_CASE("a finder of very many shapes misses none") {
  std::mt19937 random(2);
  std::vector<Shape> shapes(200);
  for (Shape& shape : shapes) std::generate_n(std::back_inserter(shape), 6, [&] { return random_set(random); });
  const Finder finder(shapes);
  for (int round = 0; round < 200; ++round) {
    const std::vector<char> buffer = random_bytes(random);
    const std::string_view bytes(buffer.data(), buffer.size());
    REQUIRE(finder.find(bytes, 0) <= first_shape(shapes, bytes, 0));
  }
}

TEST_CASE("a search in text does not stop inside a character") {
  const std::vector<Shape> shapes{{ByteSet().set(0xA9)}};
  const Finder finder(shapes);
  CHECK(find_element(finder, "aé\xA9", 0, true) == 2);
  CHECK(find_element(finder, "aé\xA9", 0, false) == 3);
}

TEST_CASE("a run ends at the first character that is not a member") {
  const CharSet letters = CharSet::category("L").value_or(CharSet());
  const std::string word = std::string(40, 'a') + "éя" + std::string(40, 'b');
  CHECK(RunScanner(letters, false).skip(word + "€x", 0) == word.size());
  CHECK(RunScanner(letters, false).skip(word + "\xC3", 0) == word.size());
  CHECK(RunScanner(~CharSet::of(U'€'), false).skip(word + "\xFF€", 0) == word.size() + 1);
  CHECK(RunScanner(CharSet::of(0xC3), true).skip("\xC3\xC3\xA9", 0) == 2);
}

}  // namespace parse
