#include "engine/interpreter/diagnosis.hpp"

#include "engine/rules/printer.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

constexpr std::size_t most_expectations = 64;

}  // namespace

void Diagnosis::leave_rule() {
  if (open_.size() == still_open_) {
    left_.push_back(open_.back());
    --still_open_;
  }
  open_.pop_back();
}

std::strong_ordering Diagnosis::compare_with_farthest() const {
  if (!any_) return std::strong_ordering::greater;
  const auto outer = state_.input.outer_subjects();
  for (std::size_t level = 0; level <= outer.size() && level < farthest_.size(); ++level) {
    const std::size_t here =
        level < outer.size() ? outer[level].second : state_.input.original_offset(state_.input.position);
    if (here != farthest_[level]) return here <=> farthest_[level];
  }
  return outer.size() + 1 <=> farthest_.size();
}

void Diagnosis::move_farthest_here() {
  any_ = true;
  farthest_.clear();
  for (const auto& outer : state_.input.outer_subjects()) farthest_.push_back(outer.second);
  farthest_.push_back(state_.input.original_offset(state_.input.position));
  const bool has_value = state_.input.subject.text() == nullptr || farthest_.size() > 1;
  found_ = has_value && state_.input.position < state_.input.subject.limit()
               ? state_.input.subject.element(state_.input.position)
               : Value();
  expected_.clear();
  if (annotator_ != nullptr) annotator_->note_farthest_failure();
}

void Diagnosis::expect(Kind kind, const Value& source) {
  if (muted()) return;
  const std::strong_ordering order = compare_with_farthest();
  if (std::is_lt(order)) return;
  const bool only_runs = std::is_eq(order) && expected_.front().kind == Kind::more_of_run;
  if (std::is_gt(order) || (only_runs && kind != Kind::more_of_run)) {
    move_farthest_here();
    still_open_ = open_.size();
  } else if (kind == Kind::more_of_run && !only_runs) {
    return;
  }
  // Several expectations share the rules that are open for all of them.
  left_.clear();
  if (expected_.size() == most_expectations) return;
  const bool unnamed = kind == Kind::condition && !open_.empty();
  expected_.push_back({kind, unnamed ? Value::word(open_.back()) : source});
}

std::string Diagnosis::describe_rule(const Value& source) const {
  const Keyword keyword = keyword_of(source);
  if (keyword == Keyword::end) return farthest_.size() > 1 ? "the end of the inner series" : "the end of the input";
  if (keyword == Keyword::skip) return "more input";
  const bool binary = state_.input.subject.binary();
  if (source.is(Type::lit_word) && state_.input.subject.text() != nullptr)
    return describe(source) + " (a word: text goes in double quotes)";
  if (source.is(Type::bitset)) return "one of " + print_set(source.as_char_set(), binary);
  if (source.is(Type::character) && !binary && state_.input.subject.text() != nullptr)
    return describe(Value::string(literal_bytes(source)));
  if (!source.is(Type::word) || is_reserved(keyword)) return describe(source);
  const Value& held = state_.runtime.slot(source);
  return describe(has_text(held.type()) ? held : source);
}

std::string Diagnosis::wording_of(const Expectation& expectation) const {
  const Value& source = expectation.source;
  switch (expectation.kind) {
    case Kind::absence:
      return keyword_of(source) == Keyword::end ? "more input" : "anything but " + describe_rule(source);
    case Kind::pattern: return "a match of " + std::string(source.bytes());
    case Kind::later: return describe_rule(source) + " somewhere ahead";
    case Kind::earlier: return describe_rule(source) + " just before this";
    case Kind::condition: return source.is(Type::word) ? describe(source) : describe(source) + " to hold";
    default: return describe_rule(source);
  }
}

Mismatch Diagnosis::conclude(bool stopped_short) {
  if (!any_ || (stopped_short && std::is_gt(compare_with_farthest()))) {
    move_farthest_here();
    still_open_ = 0;
    left_.clear();
  }
  Mismatch mismatch{farthest_.front(), {}, {}, stopped_short, found_};
  for (const Expectation& expectation : expected_) {
    if (expectation.source.is(Type::unset)) continue;
    const Value& source = expectation.source;
    const Value& held =
        source.is(Type::word) && !is_reserved(keyword_of(source)) ? state_.runtime.slot(source) : source;
    if (expectation.kind == Kind::terminal && held.is(Type::string)) mismatch.literals.emplace_back(held.bytes());
    std::string text = wording_of(expectation);
    if (std::find(mismatch.expected.begin(), mismatch.expected.end(), text) == mismatch.expected.end()) {
      mismatch.expected.push_back(std::move(text));
    }
  }
  for (const Symbol name : left_) mismatch.rules.emplace_back(name.name());
  for (std::size_t index = still_open_; index > 0; --index) mismatch.rules.emplace_back(open_[index - 1].name());
  return mismatch;
}

}  // namespace parse
