#include "engine/interpreter/skipper.hpp"

#include "engine/rules/shapes.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/compare.hpp"

namespace parse {
namespace {

constexpr std::size_t short_run = 48;
constexpr std::size_t short_search = 8;
constexpr std::size_t most_sites = 1024;

}  // namespace

Skipper::Site& Skipper::site(const void* identity, std::size_t variant) {
  if (sites_.size() == most_sites) sites_.clear();
  const auto [entry, added] = sites_.try_emplace({identity, variant});
  if (added) {
    entry->second.number = state_.memos.stretches.reserved_sites + sites_.size();
    state_.memos.stretches.forget(entry->second.number);
  }
  return entry->second;
}

std::size_t Skipper::site_of_rule(const Block& block, std::size_t index, bool exact_case) {
  Site& known = site(&block, 2 * index + (exact_case ? 1 : 0));
  if (std::exchange(known.epoch, state_.memos.epoch) != state_.memos.epoch) state_.memos.stretches.forget(known.number);
  return known.number;
}

void Skipper::skip_run(const Value& set) {
  const std::size_t start = state_.input.position;
  const std::string_view rest = state_.input.subject.rest(start);
  const CharSet& members = set.as_char_set();
  const bool binary = state_.input.subject.binary();
  // A scan that retries a long run comes back to it at once.
  const bool retried = set.heap_object() == last_long_run_;
  for (std::size_t size = 0; size < (retried ? 2 : short_run);) {
    const std::size_t next = match_set(rest.substr(size), members, binary);
    if (next == no_match) {
      state_.input.position = start + size;
      return;
    }
    size += next;
  }
  skip_long_run(set, false, start);
  last_long_run_ = state_.input.position - start >= short_run ? set.heap_object() : nullptr;
}

void Skipper::skip_long_run(const Value& set, bool complemented, std::size_t start) {
  const bool binary = state_.input.subject.binary();
  Site& known = site(set.heap_object(), (complemented ? 2U : 0U) + (binary ? 1U : 0U));
  if (!known.scanner || !(known.set == set.as_char_set())) {
    known.set = set.as_char_set();
    known.scanner.emplace(complemented ? ~known.set : known.set, binary);
    state_.memos.stretches.forget(known.number);
  }
  const std::size_t limit = state_.input.subject.limit();
  const std::size_t from = state_.memos.stretches.recall(known.number, start, limit);
  state_.input.position = known.scanner->skip(state_.input.subject.readable_from(from), from);
  state_.memos.stretches.remember(known.number, start, state_.input.position, limit);
}

bool Skipper::matches_here(const Value& terminal, bool exact_case) {
  const std::size_t here = state_.input.position;
  const bool matches = take_terminal(state_.input, terminal, exact_case);
  state_.input.position = here;
  return matches;
}

// For a terminal that has no kernel.
void Skipper::step_while(const Value& terminal, bool exact_case, bool matching) {
  const std::size_t start = state_.input.position;
  const std::size_t limit = state_.input.subject.limit();
  const Site* long_walk = nullptr;
  for (std::size_t steps = 1; state_.input.position < limit && matches_here(terminal, exact_case) == matching;
       ++steps) {
    state_.input.position = state_.input.subject.next(state_.input.position);
    if (steps != short_search) continue;
    Site& known = site(&terminal, (matching ? 2U : 0U) + (exact_case ? 1U : 0U));
    if (known.epoch != state_.memos.epoch || !identical(known.terminal, terminal))
      state_.memos.stretches.forget(known.number);
    known.epoch = state_.memos.epoch;
    known.terminal = terminal;
    state_.input.position = state_.memos.stretches.recall(known.number, state_.input.position, limit);
    long_walk = &known;
  }
  if (long_walk != nullptr) state_.memos.stretches.remember(long_walk->number, start, state_.input.position, limit);
}

void Skipper::seek(const Value& terminal, bool exact_case) {
  const std::size_t start = state_.input.position;
  const bool literal = has_text(terminal.type()) || terminal.is(Type::character);
  const bool has_kernel = state_.input.subject.text() != nullptr && (literal || terminal.is(Type::bitset));
  if (!has_kernel) return step_while(terminal, exact_case, false);
  for (std::size_t steps = 0;
       state_.input.position < state_.input.subject.limit() && !matches_here(terminal, exact_case); ++steps) {
    if (steps == short_search)
      return literal ? seek_far(terminal, exact_case, start) : skip_long_run(terminal, true, start);
    state_.input.position = state_.input.subject.next(state_.input.position);
  }
}

void Skipper::seek_far(const Value& literal, bool exact_case, std::size_t start) {
  const Subject& subject = state_.input.subject;
  const bool one_byte = subject.binary() && literal.is(Type::character);
  std::string bytes = one_byte ? std::string(1, static_cast<char>(literal.as_character())) : literal_bytes(literal);
  const bool as_bytes = subject.binary() || literal.is(Type::binary);
  const std::size_t variant = literal.is(Type::character) ? literal.as_character() : 0;
  Site& known = site(literal.heap_object(), 8 * variant + 4 + (exact_case ? 2U : 0U) + (subject.binary() ? 1U : 0U));
  if (!known.finder || known.literal != bytes) {
    known.finder.emplace(literal_shapes(bytes, exact_case || as_bytes, as_bytes));
    known.literal = std::move(bytes);
    state_.memos.stretches.forget(known.number);
  }
  const std::size_t limit = subject.limit();
  state_.input.position = state_.memos.stretches.recall(known.number, start, limit);
  while (true) {
    state_.input.position = find_element(*known.finder, subject.readable_from(state_.input.position),
                                         state_.input.position, subject.binary());
    if (state_.input.position == limit || matches_here(literal, exact_case)) break;
    state_.input.position = subject.next(state_.input.position);
  }
  state_.memos.stretches.remember(known.number, start, state_.input.position, limit);
}

}  // namespace parse
