// The keys of maps, their order, and the symbols behind words.
#include "engine/value/map.hpp"

#include <random>

#include "engine/value/text.hpp"
#include "tests/catch.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {
namespace {

TEST_CASE("symbols ignore case and keep their spelling") {
  const Symbol lower = Symbol::intern("straße-é");
  const Symbol upper = Symbol::intern("STRAßE-É");
  CHECK(lower == upper);
  CHECK(upper.name() == "STRAßE-É");
  CHECK(Symbol::from_spelling(lower.spelling).name() == "straße-é");
  for (int number = 0; number < 3000; ++number) {
    const std::string name = "name" + std::to_string(number);
    REQUIRE(Symbol::intern(name).name() == name);
  }
}

TEST_CASE("a key finds its entry by Red's rules") {
  const Value map = literal(R"(#[a: 1 A: 2 "a" 3 %a 4 #a 5 1 6 1.0 7 #"a" 8 #{61} 9 1-Jan-2020/12:00 10])");
  const auto found = [&](std::string_view key, bool exact_case = false) {
    const Value* const value = as_map(map).find(literal(key), exact_case);
    return value == nullptr ? 0 : value->as_integer();
  };
  CHECK(found("'a") == 1);
  CHECK(found(":A") == 1);
  CHECK(found("A", true) == 2);
  CHECK(found("\"A\"") == 3);
  CHECK(found("\"A\"", true) == 0);
  CHECK(found("%a") == 4);
  CHECK(found("#a") == 5);
  CHECK(found("1") == 6);
  CHECK(found("1.0") == 7);
  CHECK(found("#\"A\"") == 0);
  CHECK(found("#{41}") == 0);
  CHECK(found("1-Jan-2020/13:00+1:00") == 10);
  CHECK(found("[a]") == 0);
}

TEST_CASE("a map keeps its own copy of a string key") {
  const Value map = make_map();
  const Value key = Value::string("a");
  as_map(map).put(key, Value::integer(1));
  key.text().splice(1, 0, "b");
  as_map(map).keys().front().text().splice(1, 0, "c");
  CHECK(molded_flat(map) == "#[\"a\" 1]");
}

TEST_CASE("a map agrees with a list, through any puts and removals") {
  const Value map = make_map();
  std::vector<std::pair<std::int64_t, std::int64_t>> list;
  std::mt19937 random(1);
  for (std::int64_t round = 0; round < 5000; ++round) {
    const auto key = static_cast<std::int64_t>(random() % 100);
    const auto known = std::find_if(list.begin(), list.end(), [&](const auto& entry) { return entry.first == key; });
    if (random() % 3 == 0) {
      REQUIRE(as_map(map).remove(Value::integer(key)) == (known != list.end()));
      if (known != list.end()) list.erase(known);
    } else {
      as_map(map).put(Value::integer(key), Value::integer(round));
      (known != list.end() ? *known : list.emplace_back(key, 0)).second = round;
    }
    decltype(list) entries;
    as_map(map).for_each(
        [&](const Value& each, const Value& value) { entries.emplace_back(each.as_integer(), value.as_integer()); });
    REQUIRE((entries == list && as_map(map).size() == list.size()));
  }
}

}  // namespace
}  // namespace parse::testing
