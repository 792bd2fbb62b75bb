// Patterns against RE2's own search log, and sets of strings against a plain search.
#include <fstream>
#include <random>

#include "engine/match/matcher.hpp"
#include "engine/patterns/line_sieve.hpp"
#include "engine/patterns/match_table.hpp"
#include "engine/rules/arguments.hpp"
#include "engine/value/block.hpp"
#include "tests/catch.hpp"
#include "tests/engine/match/regex_generator.hpp"

namespace parse::testing {
namespace {

// The log quotes as Go does.
std::string unquoted(std::string_view line) {
  std::string text;
  for (std::size_t at = 1; at + 1 < line.size(); ++at) {
    text += line[at] != '\\' ? line[at] : line[++at] == 'n' ? '\n' : line[at];
  }
  return text;
}

// The first match, as the log spells it.
class FirstMatch final : public Sink {
 public:
  explicit FirstMatch(std::string_view text) : text_(text) {}

  void record(const MatchRecord& record) override {
    const auto span = [](std::size_t begin, std::size_t size) {
      return std::to_string(begin) + "-" + std::to_string(begin + size);
    };
    spans = span(record.extent.begin, record.extent.size());
    for (const Cell& group : record.groups) {
      const bool took_part = group.kind != Cell::Kind::value;
      spans +=
          took_part ? " " + span(static_cast<std::size_t>(group.data.data() - text_.data()), group.data.size()) : " -";
    }
  }

  std::string spans = "-";

 private:
  std::string_view text_;
};

std::string first_match(const Value& argument, std::string_view text, Engine engine) {
  Runtime runtime;
  Settings settings;
  settings.mode = Mode::scan;
  settings.engine = engine;
  settings.product = Product::record;
  settings.counts_empty = true;
  Plan plan(runtime, Value::block({Value::word(Symbol::intern("regex")), argument}), settings);
  FirstMatch first(text);
  Matcher(plan).run({.bytes = text, .owner = nullptr, .most_results = 1}, first);
  return first.spans;
}

std::string plain_search(const std::vector<std::string>& strings, std::string_view text, MatchEnd end) {
  for (std::size_t begin = 0; begin <= text.size(); ++begin) {
    for (std::size_t size = text.size() - begin; size != no_match; --size) {
      const char next = begin + size < text.size() ? text[begin + size] : '\n';
      const bool may_end = end == MatchEnd::anywhere || next == '\n' || (end == MatchEnd::word && next < 'a');
      if (may_end && std::ranges::count(strings, text.substr(begin, size)) > 0)
        return std::to_string(begin) + "-" + std::to_string(begin + size);
    }
  }
  return "-";
}

}  // namespace

TEST_CASE("regular expressions find what RE2's search log says") {
  std::ifstream log("../shared/data/re2-search/re2-search.txt");
  if (!log) {
    WARN("skipped: ../shared/data/re2-search is absent");
    return;
  }
  std::vector<std::string> texts;
  bool lists_texts = false;
  std::size_t checked = 0;
  for (std::string line; std::getline(log, line);) {
    if (line == "strings") texts.clear();
    if (line == "strings" || line == "regexps") lists_texts = line == "strings";
    if (!line.starts_with('"')) continue;
    const std::string quoted = unquoted(line);
    if (lists_texts) texts.push_back(quoted);
    for (std::size_t index = 0; !lists_texts && index < texts.size() && std::getline(log, line); ++index, ++checked) {
      const std::string columns = line.substr(line.find(';') + 1);
      INFO(quoted << " on " << texts[index]);
      for (const Engine engine : {Engine::automatic, Engine::reference})
        CHECK(first_match(Value::string(quoted), texts[index], engine) == columns.substr(0, columns.find(';')));
    }
  }
  CHECK(checked > 1800);
}

TEST_CASE("a table of matches holds what RE2 finds at each position") {
  const char* asked = std::getenv("PARSE_CASES");
  std::size_t compared = 0;
  for (unsigned long seed = 0; seed < (asked != nullptr ? std::stoul(asked) : 3000); ++seed) {
    std::mt19937 random(seed);
    const std::string expression = RegexGenerator([&](std::size_t count) { return random() % count; }).regex(false);
    const RegexSource source{expression};
    const SharedPattern pattern = make_regex({&source, 1}, static_cast<MatchEnd>(seed % 3), false);
    std::string text;
    for (int count = 0; count < 16; ++count) text += std::array{"a", "a", "a", "b", "1", " ", "\n", "é"}[random() % 8];
    const BudgetVector<std::size_t> table = match_table(pattern->traits, text, 0, false);
    std::size_t wrong = 0;
    for (std::size_t at = 0; !table.empty() && at <= text.size(); at = outside_character(text, at, at + 1)) {
      const std::optional<Extent> match = searcher_for(pattern)->find(text, at, true);
      wrong += table[text.size() - at] != (match ? text.size() - match->end : no_match) ? 1 : 0;
      if (++compared, at == text.size()) break;
    }
    if (wrong > 0) FAIL_CHECK(seed << ": " << expression << " on " << text);
  }
  CHECK(compared > 20'000);
}

TEST_CASE("a sieve lets through each line in which RE2 finds a match") {
  std::size_t matching = 0;
  std::size_t held_back = 0;
  for (unsigned long seed = 0; seed < 1500; ++seed) {
    std::mt19937 random(seed);
    const std::string expression = RegexGenerator([&](std::size_t count) { return random() % count; }).regex(false);
    const RegexSource source{expression};
    const bool binary = seed % 5 == 0 && expression.find("\\p") == no_match && expression.find("\\x{") == no_match;
    const SharedPattern pattern = make_regex({&source, 1}, MatchEnd::anywhere, binary);
    LineSieve sieve(pattern->traits.outline, binary);
    std::string text;
    for (int count = seed % 100 == 0 ? 40'000 : 300; count > 0; --count)
      text += std::array{"a", "a", "b", "c", "s", "S", "1", " ", "(", "\n", "\n", "é", "ſ", "λ", "\xA9"}[random() % 15];
    for (std::size_t begin = 0, end = 0; sieve.is_useful() && begin < text.size(); begin = end + 1) {
      end = std::min(text.find('\n', begin), text.size());
      const bool passes = sieve.find_line(text, begin) < end;
      const bool matches = searcher_for(pattern)->occurs_in(std::string_view(text).substr(begin, end - begin));
      if (matches && !passes) FAIL_CHECK(seed << ": " << expression << " on " << text.substr(begin, end - begin));
      matching += matches ? 1 : 0;
      held_back += passes ? 0 : 1;
    }
  }
  CHECK(matching > 5000);
  CHECK(held_back > 5000);
}

TEST_CASE("a set of strings finds the leftmost and longest") {
  std::mt19937 random(1);
  const auto word = [&](std::size_t least, std::size_t most) {
    std::string text(least + random() % (most - least + 1), 'a');
    for (char& byte : text) byte = "aaab \0"[random() % 6];
    return text;
  };
  for (std::size_t round = 0; round < 1500; ++round) {
    std::vector<std::string> strings(random() % (round % 2 == 0 ? 6 : 150));
    const std::size_t shortest = random() % 10;
    for (std::string& text : strings) text = word(shortest, shortest + 9);
    const auto end = static_cast<MatchEnd>(round % 3);
    const std::string text = word(0, 20) + (strings.empty() ? "" : strings.front()) + word(0, 2);
    const Value set = pattern_argument(make_string_set(strings, end, false));
    INFO("round " << round);
    for (const Engine engine : {Engine::automatic, Engine::reference})
      CHECK(first_match(set, text, engine) == plain_search(strings, text, end));
  }
}

}  // namespace parse::testing
