// The public interface, through its one header.
#include <array>

#include "engine/parse.hpp"
#include "tests/catch.hpp"

namespace parse::api {
namespace {

// The molded rows, one after another.
std::string rows_of(Rules rules, std::string_view input) {
  std::string rows;
  rules.match(input, [&](Values row) { rows += Value::block(row).mold(); });
  return rows;
}

TEST_CASE("rows follow from the rules and the mode") {
  struct Case {
    const char* rules;
    Options options;
    const char* input;
    const char* rows;
  };
  const std::array<Case, 8> cases{{
      {"some digit", {}, "12", ""},
      {"collect [keep digit collect [keep letter keep (7)]]", {}, "1a", R"(["1"]["a" 7])"},
      {"some digit", {.mode = Mode::scan}, "a1 22", R"(["1"]["22"])"},
      {R"("a" to end)", {.mode = Mode::lines}, "Ab\nc\nad", R"(["Ab"]["ad"])"},
      {R"("a" to end)", {.mode = Mode::lines, .exact_case = true}, "Ab\nc\nad", R"(["ad"])"},
      {R"(keep letter "=" keep digit)", {.mode = Mode::scan_lines}, "a=1 b=2\n", R"(["a" "1"]["b" "2"])"},
      {"#{01} keep skip", {.mode = Mode::scan, .binary = true}, "\x01\xff", "[#{FF}]"},
      {"digit", {.mode = Mode::scan}, "", ""},
  }};
  for (const Case& row : cases) {
    CAPTURE(row.rules);
    CHECK(rows_of(Engine().compile(row.rules, row.options), row.input) == row.rows);
  }
}

TEST_CASE("a result counts matches, locates a mismatch and holds the edited input") {
  Engine engine;
  Rules pair = engine.compile(R"(letter "=" digit)");
  const Result wrong = pair.match("a=b");
  CHECK_FALSE(wrong);
  REQUIRE(wrong.mismatch.has_value());
  CHECK(wrong.mismatch->offset == 2);
  CHECK(wrong.mismatch->expected == std::vector<std::string>{"digit"});
  CHECK(pair.match("a=1").matches == 1);
  CHECK_FALSE(pair.match("a=1").edited.has_value());
  CHECK(pair.explain().starts_with("engine: "));

  const Result edited = engine.compile(R"(change digit "#")", {.mode = Mode::scan}).match("a1b2");
  CHECK(edited.matches == 2);
  CHECK(edited.edited.value_or("") == "a#b#");
}

TEST_CASE("words pass between the caller and the rules, and outlive the input") {
  std::string printed;
  Engine engine([&](std::string_view text) { printed += text; });
  engine.set("prefix", Value::string("id:"));
  CHECK(engine.compile("prefix copy id to end (print id)").match(std::string("id:") + std::string(99, '7')));
  CHECK(engine.evaluate("id").text() == std::string(99, '7'));
  CHECK(printed == std::string(99, '7') + "\n");
  CHECK_FALSE(Engine().evaluate("print 1 value? 'id").truthy());
}

TEST_CASE("a function receives checked arguments, and its errors can be caught") {
  Engine engine;
  engine.define_function("halve", "n [number!] /exactly", [](Values given) {
    if (given[1].truthy() && given[0].as_integer() % 2 != 0) throw Error("odd");
    return Value::floating(given[0].as_number() / 2);
  });
  CHECK(engine.evaluate("halve 3").as_number() == 1.5);
  CHECK(engine.evaluate("error? try [halve/exactly 3]").truthy());
  CHECK_THROWS_AS(engine.evaluate(R"(halve "x")"), Error);

  Rules rules = engine.compile("copy n digit (halve/exactly to integer! n)");
  CHECK_THROWS_WITH(rules.match("3"), "odd");
  CHECK(rules.match("4"));
}

TEST_CASE("a syntax serves in code and in rules") {
  Syntax twice;
  twice.parser = [](std::span<const std::string> symbols, std::string_view) {
    return symbols.size() == 1 ? std::optional<std::string>("$string$") : std::nullopt;
  };
  twice.implementation = [](Values inputs) { return Value::block(std::array{inputs[0], inputs[0]}); };
  Engine engine;
  engine.define_syntax("twice", twice);
  CHECK(engine.evaluate(R"(twice "a")").mold() == R"(["a" "a"])");
  CHECK(engine.compile(R"(twice "ab")").match("abab"));
  CHECK_THROWS_AS(engine.evaluate("twice 1"), Error);
  CHECK_THROWS_AS(engine.define_syntax("some", twice), Error);
}

TEST_CASE("faults arrive as the public Error") {
  Engine engine;
  CHECK_THROWS_AS(engine.compile("some [digit"), Error);
  CHECK_THROWS_AS(engine.compile("no-such-word").match("a"), Error);
  CHECK_THROWS_AS(engine.evaluate("quit"), Error);
  CHECK_THROWS_AS(Value::load("1 2"), Error);
  CHECK_THROWS_AS(Value().as_integer(), Error);
  CHECK_THROWS_AS(Value::string("1").as_number(), Error);
  CHECK_THROWS_AS(Value::logic(true).items(), Error);
  CHECK(Value::load("[a 1]").items().at(1).type() == "integer!");
}

}  // namespace
}  // namespace parse::api
