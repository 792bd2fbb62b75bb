// What each literal reads as, and where and why a bad one is refused.
#include "tests/catch.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {
namespace {

struct LiteralRow {
  std::string_view source;
  std::string_view type;
  std::string_view molded = source;
};

constexpr LiteralRow literal_rows[] = {
    {"-9223372036854775808", "integer!"},
    {"+1'000'000", "integer!", "1000000"},
    {"0Fh", "integer!", "15"},
    {"FFFFFFFFh", "integer!", "4294967295"},
    {"FFFFFFFFFFFFFFFFh", "integer!", "-1"},
    {"9223372036854775808", "float!", "9.223372036854776e18"},
    {"2030e-2", "float!", "20.3"},
    {"-.5", "float!", "-0.5"},
    {"12.", "float!", "12.0"},
    {"1e-400", "float!", "0.0"},
    {"0.00001", "float!", "1.0e-5"},
    {"-1.#inf", "float!", "-1.#INF"},
    {"1.#NaN", "float!"},
    {"7%", "percent!"},
    {"-0.35%", "percent!"},
    {"$1'000.5", "money!", "$1000.50"},
    {"-eur$0.12345", "money!", "-EUR$0.12345"},
    {"$99999999999999999.99999", "money!"},
    {"10x-20", "pair!"},
    {"192.168.0.1", "tuple!"},
    {"10:30", "time!", "10:30:00"},
    {"1:30.5", "time!", "0:01:30.5"},
    {"-0:0:75", "time!", "-0:01:15"},
    {"5-September-2012", "date!", "5-Sep-2012"},
    {"05/09/12", "date!", "5-Sep-2012"},
    {"05/09/71", "date!", "5-Sep-1971"},
    {"2024/2/29/6:00-3:30", "date!", "29-Feb-2024/6:00:00-03:30"},
    {"2026-12-21T10:00:05.25Z", "date!", "21-Dec-2026/10:00:05.25"},
    {"20261221T1000+0530", "date!", "21-Dec-2026/10:00:00+05:30"},
    {"2026-W01-1", "date!", "29-Dec-2025"},
    {"2024-366", "date!", "31-Dec-2024"},
    {"1/Mar/-0044", "date!"},
    {"#\"é\"", "char!"},
    {"#\"^(line)\"", "char!", "#\"^/\""},
    {"#\"^\"\"", "char!"},
    {"#\"^(1E)\"", "char!"},
    {"\"a^-b^(20AC)^^^M\"", "string!", "\"a^-b€^^^M\""},
    {"{a {b} \"c\"^}}", "string!"},
    {"{a\nb}", "string!", "\"a^/b\""},
    {"%%{a^/}%b}%%", "string!", "\"a^^/}%b\""},
    {"\"a\xFF\xC3\"", "string!"},
    {"#{0a ff ; bytes\n}", "binary!", "#{0AFF}"},
    {"2#{0100 0001}", "binary!", "#{41}"},
    {"16#{41}", "binary!", "#{41}"},
    {"64#{QUI=}", "binary!", "#{4142}"},
    {"größe?", "word!"},
    {"<=", "word!"},
    {"<>", "word!"},
    {"<-", "word!"},
    {"<--------:", "set-word!"},
    {"=>", "word!"},
    {"//", "word!"},
    {"%", "word!"},
    {"face", "word!"},
    {"/:", "set-word!"},
    {"%:", "set-word!"},
    {":a", "get-word!"},
    {":%", "get-word!"},
    {"'+", "lit-word!"},
    {"/only", "refinement!"},
    {"#1a-b", "issue!"},
    {"@", "ref!"},
    {"@name", "ref!"},
    {"%dir/a%20b.txt", "file!", "%\"dir/a b.txt\""},
    {"%\"\"", "file!"},
    {"https://example.org/a,b?c=d%20e#f", "url!"},
    {"b:#", "url!"},
    {"a%2Fb%40:%2Cc,", "url!"},
    {"mailto:a@example.org", "url!"},
    {"1st.name@example.org", "email!"},
    {"<a href=\"x>y\">", "tag!"},
    {"<!-- it's -->", "tag!"},
    {"a/1/:b/(c/d 2)/\"e\"/-1", "path!"},
    {"a/\"b^\"c\"", "path!"},
    {"a/\"a string that is long enough to be molded in braces anywhere else\"", "path!"},
    {"a/(b):", "set-path!"},
    {":a/b", "get-path!"},
    {"'a/b", "lit-path!"},
    {"[a(b)\"c\"d<e>f:[]g:#\"h\"]", "block!", "[a (b) \"c\" d <e> f: [] g: #\"h\"]"},
    {"[\n    a\n    [b\n    c]\n]", "block!"},
    {"(1\u00A0a\u3000b)", "paren!", "(1 a b)"},
    {"#[a 1 \"b\" [2]]", "map!", "#[\n    a: 1\n    \"b\" [2]\n]"},
    {"#[]", "map!"},
    {"#()", "map!", "#[]"},
    {"#(a: (1))", "map!", "#[\n    a: (1)\n]"},
    {"#(none)", "none!"},
    {"#[none]", "none!", "#(none)"},
    {"#[true]", "logic!", "#(true)"},
    {"#(unset)", "unset!"},
    {"#(integer!)", "datatype!"},
};

struct FaultRow {
  std::string_view source;
  std::size_t offset;
  std::string_view message;
};

constexpr FaultRow fault_rows[] = {
    {"a [b (c) ", 2, "missing ] to close this block"},
    {"[a)", 2, "missing ] before this )"},
    {"a ]", 2, "missing [ before this ]"},
    {"a }", 2, "unexpected character }"},
    {"1, 2", 1, "unexpected character ,"},
    {"a \xFF", 2, "unexpected character ^(FF)"},
    {"x \"ab\ncd\"", 2, "missing \" to close this string on its line"},
    {"{a{b}", 0, "missing } to close this string"},
    {"%{a}", 0, "missing }% to close this raw string"},
    {"<a", 0, "missing > to close this tag"},
    {"\"a^(110000)\"", 2, "invalid escape"},
    {"#\"ab\"", 0, "invalid char"},
    {"#{ABC}", 0, "whole bytes"},
    {"#{AG}", 3, "invalid digit in a binary: G"},
    {"8#{01}", 0, "base must be 2, 16 or 64"},
    {" 1a3 ", 1, "invalid integer: 1a3"},
    {"1''0", 0, "invalid integer"},
    {"1e999", 0, "invalid float"},
    {"1.2.256", 0, "invalid tuple"},
    {"30-Feb-2020", 0, "invalid date"},
    {"2021-W53", 0, "invalid date"},
    {"1-Jan-2020/24:00", 0, "invalid date"},
    {"1:2:", 0, "invalid time"},
    {"99999999:00", 0, "invalid time"},
    {"$100000000000000000", 0, "invalid money"},
    {"a\\b", 0, "invalid word: a\\b"},
    {":a:", 0, "invalid get-word"},
    {"/a:", 0, "invalid refinement"},
    {"$0.123456", 0, "invalid money"},
    {"#", 0, "invalid issue"},
    {"+:a", 0, "invalid url"},
    {"a/ b", 1, "invalid path"},
    {"a/20261221T1000", 2, "invalid date in a path"},
    {"a/1-Dec--21", 2, "invalid date in a path"},
    {"'%a", 0, "invalid lit-word"},
    {"'a/b:", 0, "invalid path"},
    {"#[a]", 0, "no value"},
    {"#[[a] 1]", 0, "block! cannot be the key of a map"},
    {"#(a)", 0, "no value"},
    {"#(a 1]", 5, "missing )"},
    {"#(vector! [1])", 0, "a datatype or a map"},
};

TEST_CASE("each literal reads as its type and molds in its usual form") {
  for (const LiteralRow& row : literal_rows) {
    CAPTURE(row.source);
    const Value values = read_all(row.source);
    REQUIRE(values.items().size() == 1);
    const Value& value = values.items().front();
    CHECK(type_name(value.type()) == row.type);
    CHECK(mold(value, {.all = value.type() <= Type::logic || value.is(Type::datatype)}) == row.molded);
  }
}

TEST_CASE("mold/all keeps every digit of a percent") {
  const Value percents = read_all("1.888888888888889% 1.88888888888889% 7%");
  CHECK(mold(percents) == "[1.88888888888889% 1.88888888888889% 7%]");
  CHECK(mold(percents, {.all = true}) == "[1.888888888888889% 1.88888888888889% 7%]");
}

TEST_CASE("a fault is reported where it stands") {
  for (const FaultRow& row : fault_rows) {
    CAPTURE(row.source);
    try {
      read_all(row.source, {100});
      FAIL_CHECK("no error");
    } catch (const ReadError& error) {
      CHECK(error.offset == row.offset);
      CHECK(error.location().number == 100 + row.offset);
      CHECK_THAT(error.what(), Catch::Matchers::Predicate<std::string>([&](const std::string& text) {
                   return text.find(row.message) != std::string::npos;
                 }));
    }
  }
}

TEST_CASE("values know their place in a registered source") {
  const Source source = register_source("places.red", "a ; note\n[b/c]");
  const Value values = read_all(source);
  const Value& block = values.items()[1];
  CHECK(block.has(Value::new_line));
  const SourcePlace place = find_source(block.items()[0].items()[1].location()).value();
  CHECK(place.source.name == "places.red");
  CHECK(place.offset == 12);
}

TEST_CASE("read_first stops just after one value") {
  CHECK(read_first("https://example.org\" more").value().end == 19);
  CHECK(read_first(" ; note\n[a b] ]").value().end == 13);
  CHECK(read_first("12,34").value().end == 2);
  CHECK_FALSE(read_first(" ; nothing"));
}

TEST_CASE("brackets nest as far as --max-depth and no farther") {
  const auto nested = [](std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  CHECK(read_all(nested(default_max_depth)).items().size() == 1);
  CHECK(error_of([&] { read_all(nested(default_max_depth + 1)); }).find("depth limit") != std::string::npos);
}

}  // namespace
}  // namespace parse::testing
