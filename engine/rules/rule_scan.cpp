#include "engine/rules/rule_scan.hpp"

#include "engine/eval/syntax.hpp"
#include "engine/interface/sink.hpp"
#include "engine/reader/reader.hpp"
#include "engine/rules/arguments.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

// A form that expands without end is left for the matcher to report.
constexpr std::size_t most_expansions = 10'000;

bool is_plain_data(Type type) {
  return (type >= Type::none && type <= Type::date) || type == Type::string || type == Type::binary;
}

bool is_predefined_rule(Runtime& runtime, const Value& word) {
  const Value held = runtime.slot(word);
  return word.context() == nullptr && (held.is(Type::block) || held.is(Type::bitset)) &&
         identical(held, runtime.predefined(word.symbol()));
}

bool names_word(std::span<const Value> rules, const Value& word) {
  const DepthGuard guard("a rule", word.location());
  return std::any_of(rules.begin(), rules.end(), [&](const Value& item) {
    return item.is(Type::block) ? names_word(item.items(), word)
                                : item.is(Type::word) && WordKey(item) == WordKey(word);
  });
}

bool is_one_collect(Runtime& runtime, const Value& wrapped) {
  const Value rules = unwrapped(runtime, wrapped);
  RuleCursor cursor{&rules.as_block(), rules.index()};
  if (cursor.next_keyword() != Keyword::collect) return false;
  try {
    if (RuleCursor{cursor.block, cursor.index + 1}.take_use(cursor.peek()).collect_mode != CollectMode::result)
      return false;
    skip_rule(runtime, cursor, Value());
  } catch (const Error&) {
    return false;
  }
  return cursor.at_end();
}

}  // namespace

Value unwrapped(Runtime& runtime, Value rules, std::vector<Value>* names) {
  constexpr int most_wrappers = 64;
  for (int wrapper = 0; wrapper < most_wrappers && rules.items().size() == 1; ++wrapper) {
    const Value only = rules.items().front();
    const bool is_name = only.is(Type::word) && !is_reserved(keyword_of(only));
    Value inner = is_name ? runtime.slot(only) : only;
    if (!inner.is(Type::block)) break;
    if (is_name && names != nullptr) names->push_back(only);
    rules = std::move(inner);
  }
  return rules;
}

std::optional<Value> constant_result(Runtime& runtime, const Value& paren) {
  const std::span<const Value> items = paren.items();
  if (items.size() == 1 && is_plain_data(items[0].type())) return items[0];
  const bool quotes =
      items.size() == 2 && keyword_of(items[0]) == Keyword::quote && runtime.slot(items[0]).is(Type::native);
  if (quotes && is_any_word(items[1].type())) return items[1];
  return std::nullopt;
}

void RuleScan::protect_patterns() {
  const Ref<Context> patterns = make_ref<Context>();
  for (const auto& [block, index] : pattern_places_) {
    if (index >= block->items.size() || !block->items[index].is(Type::word)) continue;
    Value& word = block->items[index];
    if (!overwritten_patterns_.contains(WordKey(word))) continue;
    const std::size_t slot = patterns->add(word.symbol());
    patterns->values[slot] = runtime_.slot(word);
    word = word.bound_to(*patterns, slot);
  }
}

bool RuleScan::split_at_bars() {
  // Splitting one word moves those after it.
  std::ranges::sort(with_bars_, std::greater(), &Value::index);
  bool changed = false;
  for (const Value& place : with_bars_) {
    const Value word = place.items().front();
    const std::string_view name = word.is(Type::word) ? word.symbol().name() : "";
    if (name.find('|') == std::string_view::npos || name == "|" || is_variable(word)) continue;
    BudgetVector<Value> parts;
    for (std::size_t at = 0; at < name.size();) {
      const std::size_t size = std::max<std::size_t>(std::min(name.find('|', at), name.size()) - at, 1);
      std::ranges::copy(read_all(name.substr(at, size), word.location().plus(at)).items(), std::back_inserter(parts));
      at += size;
    }
    place.as_block().splice(place.index(), place.index() + 1, parts);
    changed = true;
  }
  return changed;
}

void separate_alternatives(Runtime& runtime, const Value& rules) {
  while (Symbol::some_name_joins_bar() && RuleScan(runtime, rules, false).split_at_bars()) continue;
}

RuleScan::RuleScan(Runtime& runtime, const Value& rules, bool binary)
    : runtime_(runtime),
      binary_(binary),
      code_(runtime),
      resolver_(runtime, code_, [this](const Value& word) { return is_variable(word); }) {
  // The caller changes these between inputs.
  for (const std::string_view name : {line_number_word, file_name_word}) {
    assigned_.emplace(WordKey(Value::word(Symbol::intern(name))), WordRole::no_mark);
  }
  enter(rules, false);
  while (!places_.empty()) {
    visit_places();
    for (const auto& [word, rule] : code_.assigned_rules()) {
      if (read_.contains(WordKey(word))) enter(rule, false);
    }
  }
  for (const AddedUse& added : added_) note_added(added);
  const auto unset =
      std::find_if(unset_words_.begin(), unset_words_.end(), [&](const Value& word) { return !is_variable(word); });
  if (unset != unset_words_.end() && !code_.is_opaque()) unset_word_ = *unset;
  survey_.edits_in_code = sets_marks_ && (code_.findings().changes_series || code_.is_opaque());
  survey_.prints = code_.findings().prints;
  survey_.is_one_collect = survey_.collects && is_one_collect(runtime, rules);
}

void RuleScan::visit_places() {
  while (!places_.empty()) {
    const std::size_t top = places_.size() - 1;
    Place place = places_[top];
    RuleCursor cursor{&place.block.as_block(), place.index};
    if (cursor.at_end()) {
      places_.pop_back();
      continue;
    }
    try {
      visit(cursor, place.captured_until);
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a malformed rule is an error only when it is reached
    }
    place.index = cursor.index;
    places_[top] = std::move(place);
  }
}

void RuleScan::enter(const Value& block, bool captured) {
  if (!entered_.emplace(&block.as_block(), block.index(), captured).second) return;
  blocks_.push_back(block);
  places_.push_back({block, block.index(), captured ? unbounded : 0});
}

void RuleScan::visit(RuleCursor& cursor, std::size_t& captured_until) {
  const bool captured = cursor.index < captured_until;
  const Value value = cursor.take();
  if (!value.is(Type::word)) return visit_value(value, captured);
  if (is_reserved(keyword_of(value))) return visit_keyword(value, cursor, captured_until);
  visit_word(value, cursor, captured);
}

void RuleScan::visit_keyword(const Value& word, RuleCursor& cursor, std::size_t& captured_until) {
  const bool captured = cursor.index <= captured_until;
  const KeywordUse use = cursor.take_use(word);
  switch (use.row().action) {
    case Action::sets_word: return note_field(use, cursor);
    case Action::collects: return note_collect(use, cursor, captured_until);
    case Action::keeps:
      survey_.keeps = survey_.keeps || !captured;
      if (cursor.next_keyword() == Keyword::copy && cursor.index + 1 < cursor.block->items.size()) {
        const Value& target = cursor.block->items[cursor.index + 1];
        if (target.is(Type::word)) needing_values_.emplace(target);
      }
      return;
    case Action::removes:
    case Action::puts_in: survey_.edits = true; return;
    case Action::none: break;
  }
  if (use.row().argument == Argument::value) return visit_literal(use.argument);
  if (use.row().argument == Argument::word) return visit_word(use.argument, cursor, captured);
  if (use.row().argument == Argument::paren) visit_value(use.argument, captured);
}

void RuleScan::note_collect(const KeywordUse& use, const RuleCursor& cursor, std::size_t& captured_until) {
  if (use.collect_mode == CollectMode::result) {
    survey_.collects = survey_.collects || cursor.index > captured_until;
    return;
  }
  survey_.collects_into_words = true;
  const Value& word = use.argument;
  assigned_.emplace(WordKey(word), use.collect_mode == CollectMode::set ? WordRole::rule : WordRole::terminal);
  filled_otherwise_.emplace(word);
  if (use.collect_mode != CollectMode::set) {
    note_read(word);
    code_.add_buffer(runtime_.slot(word));
  }
  cursor.expect_rule(use.word);
  RuleCursor end = cursor;
  skip_rule(runtime_, end, Value());
  captured_until = std::max(captured_until, end.index);
}

void RuleScan::visit_word(const Value& word, RuleCursor& cursor, bool captured) {
  note_read(word);
  const Value held = runtime_.slot(word);
  if (held.is(Type::block) || held.is(Type::bitset))
    pattern_places_.emplace_back(Ref<Block>(cursor.block), cursor.index - 1);
  if (held.is(Type::unset)) {
    const Keyword keyword = keyword_of(word);
    const Value here = cursor.rest().at(cursor.index - 1);
    if (keyword == Keyword::plain) unset_words_.push_back(word);
    if (word.symbol().name().find('|') != std::string_view::npos) with_bars_.push_back(here);
    if (is_added(keyword)) added_.push_back({here, captured});
    if ((keyword == Keyword::keep_as || keyword == Keyword::mark_as) && !is_variable(word)) cursor.take_use(word);
  }
  if (!held.is(Type::syntax)) return visit_value(held, captured);
  if (expansions_++ >= most_expansions) return code_.note_hidden_code();
  try {
    const Expansion expansion = expand_rule_form(runtime_, cursor.rest(), cursor.index - 1);
    cursor.index = expansion.end;
    enter(expansion.rule, captured);
  } catch (const Error&) {
    // It may need words that get their values only as the rules run, and then give any rule.
    code_.note_hidden_code();
  }
}

void RuleScan::note_added(const AddedUse& added) {
  RuleCursor cursor{&added.rest.as_block(), added.rest.index()};
  const Value word = cursor.take();
  if (is_variable(word)) return;
  try {
    const KeywordUse use = cursor.take_use(word);
    if (use.keyword == Keyword::drop) survey_.edits = survey_.drops = true;
    if (use.keyword == Keyword::one_of || use.keyword == Keyword::none_of) visit_literal(listed_set(runtime_, use));
    if (use.keyword == Keyword::regex) note_regex(use.argument);
    if (use.keyword == Keyword::mark_as) {
      survey_.marks_parts = true;
      survey_.marks_layout |= is_layout(static_cast<PartKind>(fixed_part_label(use.argument).value_or(0)));
    }
    if (use.keyword == Keyword::keep_as) {
      survey_.keeps = survey_.keeps || !added.captured;
      cell_names_.push_back(use.argument);
    }
    if (use.keyword != Keyword::lines) return;
    survey_.tests_lines = true;
    const bool varies = std::ranges::any_of(use.argument.items(),
                                            [&](const Value& end) { return end.is(Type::word) && is_variable(end); });
    survey_.lines_ahead =
        std::max(survey_.lines_ahead, varies ? unbounded : line_range(runtime_, use.argument).lines_ahead());
  } catch (const Error& error) {
    if (error.id() == invalid_regex && !regex_fault_) regex_fault_ = error;
  }
}

void RuleScan::note_regex(const Value& argument) {
  if (argument.is(Type::word) && is_variable(argument)) return;
  const Pattern& pattern = *regexes_.emplace_back(pattern_of(runtime_, argument, binary_));
  survey_.beyond_ascii |= pattern.traits.beyond_ascii;
  survey_.holds_carriage_return |= pattern.traits.names_carriage_return;
  for (const Value& word : group_words(pattern)) {
    if (word.is(Type::word)) list_field(word, WordRole::terminal);
  }
}

void RuleScan::visit_value(const Value& value, bool captured) {
  switch (value.type()) {
    case Type::block: return enter(value, captured);
    case Type::get_word: return note_read(value);
    case Type::set_word:
      sets_marks_ = true;
      filled_otherwise_.emplace(value);
      assigned_.insert_or_assign(WordKey(value), WordRole::mark);
      return;
    case Type::paren:
      if (const std::optional<Value> constant = constant_result(runtime_, value)) {
        if (constant->is(Type::set_word)) cell_names_.push_back(*constant);
        return;
      }
      survey_.runs_code = true;
      return code_.add(value);
    default: return visit_literal(value);
  }
}

void RuleScan::visit_literal(const Value& value) {
  if (value.is(Type::bitset)) {
    const CharSet& set = value.as_char_set();
    survey_.beyond_ascii = survey_.beyond_ascii || set.beyond_ascii() == CharSet::Share::some;
    survey_.set_names_carriage_return |= !set.complemented() && set.contains('\r') && !set.contains('\n');
  } else if (has_text(value.type()) || value.is(Type::character)) {
    const std::string bytes = literal_bytes(value);
    survey_.holds_carriage_return = survey_.holds_carriage_return || bytes.find('\r') != std::string::npos;
    survey_.beyond_ascii = survey_.beyond_ascii || ascii_prefix(bytes) < bytes.size();
  }
}

void RuleScan::note_read(const Value& word) {
  if (read_.emplace(word).second) rule_words_.push_back(word);
}

void RuleScan::note_field(const KeywordUse& use, const RuleCursor& cursor) {
  const Value& word = use.argument;
  const WordRole role = use.keyword == Keyword::set && binary_ ? WordRole::count : WordRole::terminal;
  if (use.keyword == Keyword::set) {
    needing_values_.emplace(word);
    set_to_elements_.emplace(word);
  }
  if (is_predefined_rule(runtime_, word) && !cursor.at_sequence_end()) {
    RuleCursor end = cursor;
    skip_rule(runtime_, end, Value());
    if (names_word({cursor.block->items.data() + cursor.index, end.index - cursor.index}, word))
      overwritten_patterns_.emplace(word);
  }
  list_field(word, role);
}

void RuleScan::list_field(const Value& word, WordRole role) {
  captured_.emplace(word);
  assigned_.emplace(WordKey(word), role);
  code_.add_field(word);
  if (word.has(Value::hidden) || !listed_fields_.emplace(word).second) return;
  survey_.sets_words = true;
  fields_.push_back(word);
}

bool RuleScan::is_plain_capture(const Value& word) const {
  const WordKey key(word);
  return captured_.contains(key) && !filled_otherwise_.contains(key) && !code_.may_set(word);
}

bool RuleScan::may_stay_view(const Value& word) const {
  const WordKey key(word);
  return !needing_values_.contains(key) && !filled_otherwise_.contains(key) && !read_.contains(key) &&
         !code_.is_in_object(word);
}

std::optional<WordRole> RuleScan::guess(const Value& word) const {
  const auto by_rules = assigned_.find(WordKey(word));
  if (by_rules != assigned_.end() && by_rules->second == WordRole::mark) return WordRole::mark;
  if (const std::optional<WordRole> by_code = code_.assigns(word)) return by_code;
  if (by_rules != assigned_.end()) return by_rules->second;
  const Type held = runtime_.slot(word).type();
  if (held == Type::integer) return WordRole::count;
  if (held == Type::unset || held == Type::none) return std::nullopt;
  return is_terminal(held) ? WordRole::terminal : WordRole::rule;
}

}  // namespace parse
