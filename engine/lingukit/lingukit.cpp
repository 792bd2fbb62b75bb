// Reads the rules of a Lingukit file by recursive descent. The file is read twice, because `digitx2` is a name or an
// iteration according to which rules exist: the first pass only learns their names.
#include "engine/lingukit/lingukit.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "engine/lingukit/cursor.hpp"
#include "engine/lingukit/instructions.hpp"
#include "engine/lingukit/terminals.hpp"
#include "engine/value/block.hpp"
#include "engine/value/depth.hpp"

namespace parse::lingukit {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

struct Element {
  Value rule;
  std::vector<Value> open_completions = {};  // those at its end, which wait for the element after it
};

std::string_view without_digits(std::string_view name) {
  return name.substr(0, name.find_last_not_of(decimal_digits) + 1);
}

// A name less a trailing `x3` or `x2-4`. Empty if it has none.
std::string_view stem_of(std::string_view name) {
  if (!is_digit(name.back())) return {};
  std::string_view stem = without_digits(name);
  if (stem.back() == '-' && is_digit(stem[stem.size() - 2])) stem = without_digits(stem.substr(0, stem.size() - 1));
  return stem.back() == 'x' ? stem.substr(0, stem.size() - 1) : std::string_view();
}

bool take_definition_sign(Cursor& cursor) {
  return cursor.take("::=") || cursor.take(":=") || cursor.take(":") || cursor.take("=");
}

// Inside brackets, a line that looks like a new rule shows that they were left open.
bool sees_next_rule(Cursor cursor) {
  if (!cursor.starts_line()) return false;
  cursor.take("-");
  if (cursor.name().empty()) return false;
  cursor.advance(cursor.name().size());
  cursor.skip_blanks();
  const bool capture = cursor.take(":") && !cursor.name().empty();
  return !capture && (cursor.sees("=") || cursor.sees(":=") || cursor.sees(" "));
}

class Translator {
 public:
  explicit Translator(const Source& source) : source_(source), cursor_(source) {}

  LingukitGrammar translate() {
    read_rules();
    names_known_ = true;
    read_rules();
    return grammar_;
  }

 private:
  void read_rules() {
    cursor_ = Cursor(source_);
    cursor_.skip_lines();
    do {
      read_rule();
      cursor_.skip_lines();
    } while (!cursor_.at_end());
  }

  void read_rule() {
    const Value word = read_rule_name();
    cursor_.skip_blanks();
    if (!take_definition_sign(cursor_)) cursor_.fail_expecting("\"=\" after the name of a rule");
    const Cursor body = cursor_;
    cursor_.skip_lines();
    if (cursor_.at_end() || sees_next_rule(cursor_)) body.fail("this rule is empty");
    const Value rule = read_selection().rule;
    if (!cursor_.take(";") && !cursor_.at_line_end()) cursor_.fail_expecting("an element or the end of the rule");
    if (names_known_) define(word, rule);
  }

  Value read_rule_name() {
    const bool hidden = cursor_.take("-");
    const std::string_view name = cursor_.name();
    if (name.empty()) cursor_.fail_expecting("the name of a rule");
    if (find_class(name)) cursor_.fail(std::string(name) + " is a class, and cannot name a rule");
    if (!names_known_) {
      Value word = private_word(name);
      word.set(Value::hidden, hidden);
      word.set_location(cursor_.location());
      if (!words_.emplace(name, word).second) cursor_.fail("duplicate rule " + std::string(name));
      grammar_.rules.push_back(word);
    }
    cursor_.advance(name.size());
    return words_.at(name);
  }

  Element read_selection() {
    Element selection{Value::block()};
    selection.rule.set_location(cursor_.location());
    read_sequence(selection);
    while (take_bar()) {
      selection.rule.as_block().items.push_back(keyword("|"));
      read_sequence(selection);
    }
    return selection;
  }

  bool take_bar() {
    Cursor ahead = cursor_;
    ahead.skip_lines();
    if (!ahead.take("|")) return false;
    cursor_ = ahead;
    return true;
  }

  void read_sequence(Element& selection) {
    BudgetVector<Value>& items = selection.rule.as_block().items;
    std::vector<Value> waiting;
    if (!sees_element()) cursor_.fail_expecting("an element");
    do {
      if (cursor_.take("<")) {
        items.push_back(decision_rule());
        continue;
      }
      const Cursor start = cursor_;
      const Element element = read_element();
      if (!start.sees("..")) close_completions(waiting, element.rule, start);
      waiting.insert(waiting.end(), element.open_completions.begin(), element.open_completions.end());
      items.push_back(element.rule);
    } while (sees_element());
    selection.open_completions.insert(selection.open_completions.end(), waiting.begin(), waiting.end());
  }

  // A block is searched for through a word, or the rules would double in size with each completion nested in it.
  void close_completions(std::vector<Value>& waiting, const Value& next, const Cursor& start) const {
    if (waiting.empty()) return;
    const Value target = next.is(Type::block) ? without_node(private_word(cursor_.text_since(start), next)) : next;
    for (const Value& completion : waiting) complete_at(completion, target);
    waiting.clear();
  }

  // Skips the space before an element. False if the sequence ends there.
  bool sees_element() {
    cursor_.skip_blanks();
    if (bracket_ != nullptr) {
      cursor_.skip_lines();
      if (cursor_.at_end() || cursor_.sees(";") || sees_next_rule(cursor_)) {
        bracket_->fail(std::string("this \"") + bracket_->peek() + "\" is not closed");
      }
    }
    return !cursor_.at_line_end() && std::string_view("|;)]}").find(cursor_.peek()) == std::string_view::npos;
  }

  // A capture goes inside the iteration, on whichever side of it it is written.
  Element read_element() {
    const SourceLocation location = cursor_.location();
    Element element = read_primary();
    element.rule.set_location(location);
    std::optional<Count> count = read_count();
    if (cursor_.take(":")) {
      element.rule = private_word(read_alias(), as_rule_block(element.rule));
      element.rule.set_location(location);
      if (!count) count = read_count();
    }
    if (count) element.rule = iteration_rule(element.rule, *count);
    element.rule.set_location(location);
    return element;
  }

  Element read_primary() {
    const DepthGuard guard("brackets", cursor_.location());
    if (cursor_.sees("(")) return read_group(")");
    if (cursor_.sees("[")) {
      Element group = read_group("]");
      group.rule = iteration_rule(group.rule, {0, 1});
      return group;
    }
    if (cursor_.sees(">(")) {
      cursor_.advance(1);
      return {Value::block({keyword("ahead"), read_group(")").rule})};
    }
    if (cursor_.take("..")) {
      const Value completion = completion_rule();
      return {completion, {completion}};
    }
    if (cursor_.sees("{")) return {read_set()};
    if (cursor_.sees("!")) return {read_negation()};
    if (std::optional<Value> pattern = read_pattern(cursor_)) return {*pattern};
    return {read_member("an element").rule};
  }

  // Reads what stands between the bracket at the cursor and `closer`.
  template <typename ReadContent>
  void read_brackets(std::string_view closer, ReadContent read_content) {
    const Cursor opening = cursor_;
    const Cursor* outer = std::exchange(bracket_, &opening);
    cursor_.advance(1);
    read_content();
    if (!cursor_.take(closer)) cursor_.fail_expecting("\"" + std::string(closer) + "\"");
    bracket_ = outer;
  }

  Element read_group(std::string_view closer) {
    Element group;
    read_brackets(closer, [&] { group = read_selection(); });
    return group;
  }

  Value read_set() {
    const Cursor start = cursor_;
    std::vector<Member> included;
    std::vector<Member> excluded;
    read_brackets("}", [&] {
      while (sees_element()) (cursor_.take("!") ? excluded : included).push_back(read_set_member());
    });
    if (included.empty() && excluded.empty()) start.fail("a set cannot be empty");
    return set_rule(included, excluded, cursor_.text_since(start));
  }

  Member read_set_member() {
    cursor_.skip_blanks();
    const Cursor start = cursor_;
    Member member = read_member("a character, range, class or name");
    if (start.sees("'") && !member.characters) start.fail("a literal in a set must be one character");
    return member;
  }

  Value read_negation() {
    const Cursor start = cursor_;
    cursor_.take("!");
    cursor_.skip_blanks();
    const bool simple = std::string_view("({!>^,~.").find(cursor_.peek()) == std::string_view::npos;
    const Member excluded = simple ? read_member("a character, class or pattern") : Member{read_primary().rule, {}};
    return set_rule({}, {excluded}, simple ? cursor_.text_since(start) : "character");
  }

  // A terminal or a reference.
  Member read_member(std::string_view expected) {
    if (const std::optional<Terminal> terminal = read_terminal(cursor_)) return member_of(*terminal);
    const bool hidden = cursor_.take("-");
    const std::string_view whole = cursor_.name();
    if (whole.empty()) cursor_.fail_expecting(hidden ? "the name of a rule" : expected);

    const std::string_view name = is_defined(whole) || !is_defined(stem_of(whole)) ? whole : stem_of(whole);
    if (names_known_ && !is_defined(name)) cursor_.fail("undefined rule " + std::string(name));
    cursor_.advance(name.size());
    if (const std::optional<Terminal> letters = find_class(name)) return member_of(*letters);
    const Value word = names_known_ ? words_.at(name) : Value::none();
    return {hidden ? without_node(word) : word, {}};
  }

  static Member member_of(const Terminal& terminal) { return {terminal_rule(terminal), terminal.members}; }

  bool is_defined(std::string_view name) const { return names_known_ && (words_.contains(name) || find_class(name)); }

  std::string_view read_alias() {
    const std::string_view whole = cursor_.name();
    if (whole.empty()) cursor_.fail_expecting("a name for the capture");
    const bool splits = names_known_ && !is_defined(whole) && !stem_of(whole).empty();
    const std::string_view name = splits ? stem_of(whole) : whole;
    cursor_.advance(name.size());
    return name;
  }

  std::optional<Count> read_count() {
    if (cursor_.take("?")) return Count{0, 1};
    if (cursor_.take("*")) return Count{0, {}};
    if (cursor_.take("+")) return Count{1, {}};
    const Cursor start = cursor_;
    const std::optional<std::int64_t> least = read_number_after('x');
    if (!least) return std::nullopt;
    if (cursor_.take("+")) return Count{*least, {}};
    const std::int64_t most = read_number_after('-').value_or(*least);
    if (most < *least) start.fail("this iteration's maximum is below its minimum");
    return Count{*least, most};
  }

  std::optional<std::int64_t> read_number_after(char sign) {
    if (cursor_.peek() != sign || !is_digit(cursor_.peek(1))) return std::nullopt;
    cursor_.advance(1);
    const Cursor start = cursor_;
    const std::string_view digits = cursor_.take_all_of(decimal_digits);
    std::int64_t number = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) {
      start.fail("this count is too large");
    }
    return number;
  }

  Source source_;
  Cursor cursor_;
  const Cursor* bracket_ = nullptr;  // the innermost open one
  bool names_known_ = false;
  std::map<std::string_view, Value> words_;
  LingukitGrammar grammar_;
};

}  // namespace
}  // namespace parse::lingukit

namespace parse {

const Value* LingukitGrammar::find(std::string_view name) const {
  const auto found =
      std::find_if(rules.begin(), rules.end(), [&](const Value& word) { return word.symbol().name() == name; });
  return found == rules.end() ? nullptr : &*found;
}

LingukitGrammar translate_lingukit(const Source& source) { return lingukit::Translator(source).translate(); }

}  // namespace parse
