#include "cli/advice/doubts.hpp"

#include "cli/report/faults.hpp"
#include "cli/text/text.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse::cli {
namespace {

using Items = std::span<const Value>;

constexpr std::size_t most_doubts = 4;
constexpr int deepest_code = 32;

bool is_one_of(const Value& item, std::initializer_list<std::string_view> names) {
  return item.is(Type::word) && std::ranges::count(names, item.symbol().name()) > 0;
}

bool is_comparison(const Value& item) { return is_one_of(item, {"=", "==", "<>", "<", "<=", ">", ">="}); }

std::string spelled(Items items) {
  std::vector<std::string> parts;
  for (const Value& item : items) parts.push_back(mold(item, {.flat = true}));
  return join_with(parts, " ");
}

class DoubtFinder {
 public:
  DoubtFinder(Runtime& runtime, const RuleScan& scan) : runtime_(runtime), scan_(scan) {}

  void in_rules(Items rules) {
    for (std::size_t index = 0; index < rules.size(); ++index) {
      if (index > 0 && keyword_of(rules[index - 1]) == Keyword::regex) check_carets(rules[index]);
      if (!rules[index].is(Type::paren)) continue;
      const Items code = rules[index].items();
      const Keyword before = index > 0 ? keyword_of(rules[index - 1]) : Keyword::plain;
      const bool is_used = before == Keyword::keep || before == Keyword::condition;
      if (!is_used && code.size() == 2 && is_one_of(code[0], {"charset"})) {
        add(rules[index], concat("a paren runs code and matches nothing; for a set, write one-of ",
                                 code[1].is(Type::string) ? describe(code[1]) : "\"a-z\""));
      }
      in_code(code, 0);
    }
  }

  std::vector<Report> doubts;

 private:
  void add(const Value& place, const std::string& message) {
    if (doubts.size() == most_doubts) return;
    doubts.push_back(error_report(Error(ErrorKind::script, "", message, place.location())));
    doubts.back().kind = Report::Kind::hint;
  }

  void check_carets(const Value& regex) {
    const std::optional<SourcePlace> place = regex.is(Type::string) ? find_source(regex.location()) : std::nullopt;
    if (!place) return;
    const std::string_view written = place->source.text.substr(place->offset + 1, regex.bytes().size() + 1);
    const bool lost_start = written.starts_with('^') && !regex.bytes().starts_with('^');
    if (lost_start ||
        (written.find("[^") != std::string_view::npos && regex.bytes().find("[^") == std::string_view::npos))
      add(regex, "in a string, ^ begins an escape; a raw string, as in regex %{^a}%, has none");
  }

  void in_code(Items code, int depth) {
    for (std::size_t index = 0; index < code.size(); ++index) {
      const Value& item = code[index];
      if ((item.is(Type::paren) || item.is(Type::block)) && depth < deepest_code) in_code(item.items(), depth + 1);
      if (index == 0 || index + 1 == code.size() || !is_comparison(item)) continue;
      check_comparison(code[index - 1], item, code[index + 1], code.first(index - 1));
      if (index + 5 < code.size() && is_one_of(code[index + 2], {"and", "or"}) && is_comparison(code[index + 4])) {
        add(code[index + 2],
            concat("operators apply from left to right; write ",
                   is_one_of(code[index + 2], {"and"}) ? "all [" : "any [", spelled(code.subspan(index - 1, 3)), ' ',
                   spelled(code.subspan(index + 3, 3)), ']'));
      }
    }
  }

  bool is_copied_text(const Value& item) const {
    return item.is(Type::word) && scan_.is_plain_capture(item) && scan_.is_copied(item);
  }

  // An operator takes the word before any function does, so `to integer! n < 15` is this mistake too.
  void check_comparison(const Value& left, const Value& comparison, const Value& right, Items before) {
    const bool ends_operation = !before.empty() && before.back().is(Type::word) &&
                                runtime_.slot(before.back()).is(Type::op) && !is_one_of(before.back(), {"and", "or"});
    if (ends_operation) return;
    const bool is_left = is_copied_text(left) && is_number(right.type());
    if (!is_left && !(is_copied_text(right) && is_number(left.type()))) return;
    const std::string word = describe(is_left ? left : right);
    const std::string number =
        concat("(to ", (is_left ? right : left).is(Type::integer) ? "integer! " : "float! ", word, ')');
    add(comparison, concat(word, " holds text, not a number; write ", is_left ? number : describe(left), ' ',
                           describe(comparison), ' ', is_left ? describe(right) : number));
  }

  Runtime& runtime_;
  const RuleScan& scan_;
};

}  // namespace

bool are_unquoted(const Value& rules) {
  return !rules.items().empty() && std::ranges::all_of(rules.items(), [](const Value& item) {
    return item.is(Type::set_word) || (is_terminal(item.type()) && !is_searchable(item));
  });
}

std::vector<Report> doubts_about(Runtime& runtime, const RuleScan& scan) {
  DoubtFinder finder(runtime, scan);
  for (const Value& block : scan.blocks()) finder.in_rules(block.items());
  return std::move(finder.doubts);
}

}  // namespace parse::cli
