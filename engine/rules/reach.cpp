#include "engine/rules/reach.hpp"

#include "engine/eval/syntax.hpp"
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

}  // namespace

std::optional<Value> constant_result(Runtime& runtime, const Value& paren) {
  const std::span<const Value> items = paren.items();
  if (items.size() == 1 && is_plain_data(items[0].type())) return items[0];
  const bool quotes =
      items.size() == 2 && keyword_of(items[0]) == Keyword::quote && runtime.slot(items[0]).is(Type::native);
  if (quotes && is_any_word(items[1].type())) return items[1];
  return std::nullopt;
}

Survey prepare_rules(Runtime& runtime, const Value& rules) {
  Reach reach(runtime, rules, false);
  reach.protect_patterns();
  return reach.survey();
}

void Reach::protect_patterns() {
  const Ref<Context> patterns = make_ref<Context>();
  for (const auto& [block, index] : rule_words_) {
    if (index >= block->items.size() || !block->items[index].is(Type::word)) continue;
    Value& word = block->items[index];
    if (!overwritten_patterns_.contains(WordKey(word))) continue;
    const std::size_t slot = patterns->add(word.symbol());
    patterns->values[slot] = runtime_.slot(word);
    word = word.bound_to(*patterns, slot);
  }
}

Reach::Reach(Runtime& runtime, const Value& rules, bool binary) : runtime_(runtime), binary_(binary), code_(runtime) {
  // The caller changes these between inputs.
  for (const std::string_view name : {line_number_word, file_name_word}) {
    assigned_.emplace(WordKey(Value::word(Symbol::intern(name))), Holding::no_mark);
  }
  enter(rules, false);
  while (!places_.empty()) {
    visit_places();
    for (const auto& [word, rule] : code_.assigned_rules()) {
      if (read_.contains(WordKey(word))) enter(rule, false);
    }
  }
  const auto unset =
      std::find_if(unset_words_.begin(), unset_words_.end(), [&](const Value& word) { return !is_variable(word); });
  if (unset != unset_words_.end()) survey_.unset_word = *unset;
  survey_.edits_in_code = sets_marks_ && (code_.changes_series() || code_.opaque());
}

void Reach::visit_places() {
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

void Reach::enter(const Value& block, bool captured) {
  if (!entered_.emplace(&block.as_block(), block.index(), captured).second) return;
  places_.push_back({block, block.index(), captured ? unbounded : 0});
}

void Reach::visit(RuleCursor& cursor, std::size_t& captured_until) {
  const bool captured = cursor.index < captured_until;
  const Value value = cursor.take();
  if (!value.is(Type::word)) return visit_value(value, captured);
  if (is_reserved(keyword_of(value))) return visit_keyword(value, cursor, captured_until);
  visit_word(value, cursor, captured);
}

void Reach::visit_keyword(const Value& word, RuleCursor& cursor, std::size_t& captured_until) {
  const bool captured = cursor.index <= captured_until;
  switch (keyword_of(word)) {
    case Keyword::quote: return visit_literal(cursor.take_value(word));
    case Keyword::copy: return note_field(word, cursor, Holding::terminal);
    case Keyword::set: return note_field(word, cursor, binary_ ? Holding::count : Holding::terminal);
    case Keyword::keep:
      cursor.take_option(Keyword::pick);
      survey_.keeps = survey_.keeps || !captured;
      return;
    case Keyword::remove:
    case Keyword::insert:
    case Keyword::change:
      cursor.take_option(Keyword::only);
      survey_.edits = true;
      return;
    case Keyword::collect: {
      const CollectHead head = cursor.take_collect_head(word);
      survey_.collects = survey_.collects || (head.mode == CollectMode::result && !captured);
      if (head.mode == CollectMode::result) return;
      assigned_.emplace(WordKey(head.word), head.mode == CollectMode::set ? Holding::rule : Holding::terminal);
      if (head.mode != CollectMode::set) {
        note_read(head.word);
        code_.add_buffer(runtime_.slot(head.word));
      }
      cursor.expect_rule(word);
      RuleCursor end = cursor;
      skip_rule(runtime_, end, Value());
      captured_until = std::max(captured_until, end.index);
      return;
    }
    default: return;
  }
}

void Reach::visit_word(const Value& word, RuleCursor& cursor, bool captured) {
  note_read(word);
  const Value held = runtime_.slot(word);
  if (held.is(Type::block) || held.is(Type::bitset))
    rule_words_.emplace_back(Ref<Block>(cursor.block), cursor.index - 1);
  if (held.is(Type::unset) && keyword_of(word) == Keyword::plain) unset_words_.push_back(word);
  if (!held.is(Type::syntax)) return visit_value(held, captured);
  if (expansions_.size() == most_expansions) return;
  const Expansion expansion = expand_rule_form(runtime_, cursor.rest(), cursor.index - 1);
  cursor.index = expansion.end;
  expansions_.push_back(expansion.rule);
  enter(expansion.rule, captured);
}

void Reach::visit_value(const Value& value, bool captured) {
  switch (value.type()) {
    case Type::block: return enter(value, captured);
    case Type::get_word: return note_read(value);
    case Type::set_word:
      sets_marks_ = true;
      assigned_.insert_or_assign(WordKey(value), Holding::mark);
      return;
    case Type::paren:
      if (const std::optional<Value> constant = constant_result(runtime_, value)) {
        survey_.names_cells = survey_.names_cells || constant->is(Type::set_word);
        return;
      }
      survey_.runs_code = true;
      return code_.add(value);
    default: return visit_literal(value);
  }
}

void Reach::visit_literal(const Value& value) {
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

void Reach::note_read(const Value& word) { read_.emplace(word); }

void Reach::note_field(const Value& keyword, RuleCursor& cursor, Holding holding) {
  const Value word = cursor.take_word(keyword);
  if (is_predefined_rule(runtime_, word) && !cursor.at_sequence_end()) {
    RuleCursor end = cursor;
    skip_rule(runtime_, end, Value());
    if (names_word({cursor.block->items.data() + cursor.index, end.index - cursor.index}, word))
      overwritten_patterns_.emplace(word);
  }
  assigned_.emplace(WordKey(word), holding);
  code_.add_field(word);
  if (word.has(Value::hidden) || !listed_fields_.emplace(word).second) return;
  survey_.sets_words = true;
  fields_.push_back(word);
}

std::optional<Holding> Reach::guess(const Value& word) const {
  const auto by_rules = assigned_.find(WordKey(word));
  if (by_rules != assigned_.end() && by_rules->second == Holding::mark) return Holding::mark;
  if (const std::optional<Holding> by_code = code_.assigns(word)) return by_code;
  if (by_rules != assigned_.end()) return by_rules->second;
  const Type held = runtime_.slot(word).type();
  if (held == Type::integer) return Holding::count;
  if (held == Type::unset || held == Type::none) return std::nullopt;
  return is_terminal(held) ? Holding::terminal : Holding::rule;
}

}  // namespace parse
