// Seeded properties: the reader gives back what `mold` wrote, and refuses or reads any other text.
#include <cmath>
#include <random>

#include "engine/value/compare.hpp"
#include "engine/value/map.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/utf8.hpp"
#include "tests/catch.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {
namespace {

class ValueMaker {
 public:
  std::uint64_t below(std::uint64_t limit) { return random_() % limit; }

  std::string joined(std::span<const std::string_view> pieces, std::size_t most) {
    std::string text;
    for (auto count = below(most + 1); count > 0; --count) text += pieces[below(pieces.size())];
    return text;
  }

  Value any(int depth) {
    switch (below(depth > 0 ? 7 : 4)) {
      case 0: return number();
      case 1: return compound_scalar();
      case 2: return text();
      case 3: return word();
      case 4: return map(depth - 1);
      case 5: return path(depth - 1);
      default: return list(below(2) == 0 ? Type::block : Type::paren, depth - 1);
    }
  }

 private:
  std::int64_t integer() { return static_cast<std::int64_t>(random_()) >> below(64); }
  Type type_from(Type first, std::uint64_t count) {
    return static_cast<Type>(static_cast<std::uint64_t>(first) + below(count));
  }

  Value number() {
    const auto bits = std::bit_cast<double>(random_());
    switch (below(5)) {
      case 0: return Value::integer(integer());
      case 1: return Value::floating(std::isnan(bits) ? 0.1 : bits);
      case 2: return literal(std::to_string(integer() % 100'000) + "e-" + std::to_string(below(9)) + "%");
      case 3: return Value::character(static_cast<char32_t>(below(below(2) == 0 ? 0x100 : last_code_point)));
      default:
        return to_value(Money{Int128{integer()} * 1000, below(2) == 0 ? Money{}.currency : std::array{'E', 'U', 'R'}});
    }
  }

  Value compound_scalar() {
    Tuple tuple{.size = static_cast<std::uint32_t>(3 + below(10))};
    for (std::size_t index = 0; index < tuple.size; ++index) tuple.parts[index] = static_cast<std::uint8_t>(random_());
    const Date date{{static_cast<std::int64_t>(below(Time::day))},
                    static_cast<std::int32_t>(integer() % 2'900'000),
                    static_cast<std::int16_t>(integer() % 900),
                    1};
    switch (below(5)) {
      case 0: return to_value(Pair{integer(), integer()});
      case 1: return to_value(tuple);
      case 2: return to_value(Time{integer() / 2});
      case 3: return to_value(Date{{}, date.days});
      default: return to_value(date);
    }
  }

  Value text() {
    constexpr std::string_view pieces[] = {"a",      "{",      "}", "\"",   "^",        "\n",   "\r",   "\t",     " ",
                                           "%",      "%41",    "(", ")",    "]",        ":",    ";",    "<",      "é",
                                           "\u00A0", "\u0085", "😀", "\xFF", "\xE2\x82", "\x1E", "\x7F", {"\0", 1}};
    const std::string bytes = joined(pieces, below(4) == 0 ? 70 : 6);
    switch (below(5)) {
      case 0: return Value::binary(bytes);
      case 1: return Value::string(bytes, Type::file);
      case 2: return Value::string("http://" + bytes, Type::url);
      default: return Value::string(bytes);
    }
  }

  Value word() {
    constexpr std::string_view names[] = {"a", "Ab-c?", "é", "+", "-", "|", "<=", ">>", "=>", "x1", "h"};
    if (below(5) == 0) return below(2) == 0 ? Value::none() : Value::datatype(type_from(Type::unset, type_count));
    return Value::word(Symbol::intern(names[below(std::size(names))]), type_from(Type::word, 6));
  }

  Value list(Type type, int depth) {
    BudgetVector<Value> items;
    for (auto count = below(5); count > 0; --count) items.emplace_back(any(depth)).set(Value::new_line, below(4) == 0);
    return Value::block(std::move(items), type);
  }

  Value map(int depth) {
    Value result = make_map();
    for (auto count = below(4); count > 0; --count)
      as_map(result).put(below(2) == 0 ? text() : number(), any(depth), true);
    return result;
  }

  Value path(int depth) {
    BudgetVector<Value> items{literal("head")};
    for (auto count = 1 + below(3); count > 0; --count) {
      const Value choices[] = {literal("a"), literal(":b"), Value::integer(integer()), list(Type::paren, depth)};
      items.push_back(choices[below(std::size(choices))]);
    }
    return Value::block(std::move(items), type_from(Type::path, 4));
  }

  std::mt19937_64 random_{1};
};

TEST_CASE("the reader gives back what mold wrote") {
  ValueMaker maker;
  for (int round = 0; round < 20'000; ++round) {
    const Value value = maker.any(3);
    const std::string text = mold(value, {.all = true, .flat = round % 2 == 0});
    CAPTURE(text);
    const Value read = read_all(text);
    REQUIRE(read.items().size() == 1);
    REQUIRE(equal(read.items().front(), value, Equality::strict));
  }
}

TEST_CASE("any text is refused at a place within it, or reads as values that mold and read back") {
  constexpr std::string_view pieces[] = {"a", "e", "h", "x", "T", "0", "1",  "12", "2020", "Jan", " ", "\n",
                                         ".", "-", "+", ":", "/", "'", "\"", "#",  "%",    "$",   "@", "^",
                                         "<", ">", "=", "{", "}", "[", "]",  "(",  ")",    ";",   "é", "\xC3"};
  ValueMaker maker;
  for (int round = 0; round < 50'000; ++round) {
    const std::string text = maker.joined(pieces, 7);
    CAPTURE(text);
    Value values;
    try {
      values = read_all(text);
    } catch (const ReadError& error) {
      REQUIRE(error.offset < text.size());
      continue;
    }
    const std::string molded = mold(values, {.only = true, .all = true});
    CAPTURE(molded);
    CHECK(error_of([&] { CHECK(equal(read_all(molded), values, Equality::strict)); }).empty());
  }
}

}  // namespace
}  // namespace parse::testing
