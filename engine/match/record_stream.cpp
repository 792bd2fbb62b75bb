#include "engine/match/record_stream.hpp"

#include "engine/eval/snapshot.hpp"
#include "engine/value/copy.hpp"

namespace parse {
namespace {

// A longer record is tried again only when its window has doubled, so that all the tries together stay linear.
constexpr std::size_t long_record = std::size_t{64} << 10U;
// Beyond this, the rest of the input is matched where it lies, if it can be.
std::size_t huge_record() { return std::min(std::size_t{1} << 20U, memory_limit() / 32); }

constexpr int most_guesses = 32;

bool is_same_constant(const Value& value, const Value& known) {
  if (value.type() != known.type()) return false;
  if (value.is(Type::bitset)) return value.as_char_set() == known.as_char_set();
  return has_text(value.type()) ? value.bytes() == known.bytes() : identical(value, known);
}

}  // namespace

RecordStream::RecordStream(Runtime& runtime, const RecordPlan& plan, bool reports)
    : runtime_(runtime),
      plan_(plan),
      settings_(plan.body->settings),
      reports_(reports),
      carried_(plan.body.constants.all_of(plan.layout.carried)),
      prologue_(runtime, plan.prologue) {
  prologue_.use_window(*this);
  // A skip that discards must be the first in what is run again.
  if (settings_.input == InputKind::text) stride_ = record_context;
}

Runtime::Printer RecordStream::counting(Runtime::Printer& printer) {
  return [this, send = printer](std::string_view text) {
    if (!is_muted_ && messages_.is_new(place_->messages_sent) && send) send(text);
  };
}

void RecordStream::save_words(std::span<const Value> words, std::vector<Value>& into) {
  into.clear();
  for (const Value& word : words) into.push_back(runtime_.slot(word));
}

void RecordStream::restore_words(std::span<const Value> words, std::span<const Value> values) {
  for (std::size_t number = 0; number < words.size(); ++number) runtime_.slot(words[number]) = values[number];
}

bool RecordStream::reach_record(std::size_t position) {
  RecordPlace& place = *place_;
  // Towards the end of the window each record is noted, so that its rows are sent before the run pauses.
  next_report = position + 2 * stride_ < window_.bytes.size() ? std::min(position + stride_, stop_) : 0;
  if (position == place.next) return position < stop_;
  MatchState& state = body_->attempts.state();
  // No later record can change what this one kept.
  state.collector.finish();
  place.previous = discarded == 0 ? place.next : no_match;
  place.next = position;
  place.has_record = true;
  place.rows_sent = place.messages_sent = rows_.made = messages_.made = place.discarded = discarded = 0;
  if (!carried_.empty()) {
    for (const Value& word : carried_) state.words.captures.settle(word);
    std::swap(previous_words_, next_words_);
    save_words(carried_, next_words_);
  }
  return position < stop_;
}

RecordStream::Ending RecordStream::attempt(Attempts& attempts, std::span<const Value> carried, bool must_end) {
  const Override print(runtime_.print, counting(runtime_.print));
  const Override warn(runtime_.warn, counting(runtime_.warn));
  has_more = !window_.last;
  has_record = place_->has_record;
  discarded = place_->discarded;
  pause = Pause::none;
  to_discard = 0;
  rows_ = messages_ = {};
  save_words(carried, next_words_);

  Ending ending = Ending::failed;
  MatchState& state = attempts.state();
  {
    const Attempts::PieceScope scope(attempts, window_, *this);
    attempts.set_subject(window_.bytes);
    try {
      if (attempts.run(place_->next)) ending = Ending::matched;
    } catch (...) {
      state.collector.finish();
      throw;
    }
    has_collected_ = has_collected_ || state.collector.collected();
    if (ending == Ending::matched && must_end) {
      const std::string_view rest = window_.bytes.substr(state.input.position);
      if (has_more && std::string_view("\r\n").find(rest) != std::string_view::npos) pause = Pause::starved;
      if (!reaches_end(state.input, settings_)) ending = Ending::failed;
    }
    if (pause == Pause::none) state.collector.finish();
    if (pause == Pause::none && ending == Ending::matched && must_end) attempts.deliver();
    if (ending == Ending::matched && !must_end) place_->next = state.input.position;
  }
  if (pause == Pause::none) return ending;
  restore_words(carried, next_words_);
  return pause == Pause::starved ? Ending::starved : Ending::stopped;
}

void RecordStream::choose_body() {
  std::vector<Value> key;
  save_words(plan_.body.constants.all_of(plan_.layout.fixed), key);
  if (body_ && std::ranges::equal(key, body_->key, is_same_constant)) return;
  for (Value& value : key) value = shallow_copy(value);
  BoundProgram program = key.empty() ? plan_.body : specialise_body(runtime_, plan_);
  body_ = std::make_unique<Body>(runtime_, std::move(program), std::move(key));
  body_->attempts.use_window(*this);
}

void RecordStream::inherit(const Inheritance& inheritance) {
  if (!inheritance || inheritance == inherited_) return;
  restore_words(plan_.body.constants.all_of(plan_.layout.inherited), inheritance->thaw());
  choose_body();
  inherited_ = inheritance;
}

// Gives false if the piece has only been put by.
bool RecordStream::open_window(const Piece& piece) {
  RecordPlace& place = *place_;
  if (!piece.last && place.to_discard >= piece.bytes.size() + record_context) {
    place.to_discard -= piece.bytes.size();
    place.discarded += piece.bytes.size();
    return false;
  }
  lead_ = place.carry.size();
  window_ = {.bytes = piece.bytes, .owner = piece.owner, .last = piece.last, .guide = piece.guide};
  if (lead_ == 0) return true;
  window_.owner = nullptr;
  const bool is_due = piece.last || lead_ + piece.bytes.size() >= place.awaited;
  const bool is_huge = lead_ > huge_record() && (is_due || lead_ <= huge_record() + 2 * piece.bytes.size());
  if (const std::string_view rest = is_huge && piece.rest ? piece.rest(place.carry) : ""; !rest.empty()) {
    window_.bytes = rest;
    window_.last = true;
    return true;
  }
  window_.bytes = place.carry += piece.bytes;
  return is_due;
}

// The carry holds the last whole record and what that may look back at, from the start of a line, for a report.
void RecordStream::keep_carry() {
  RecordPlace& place = *place_;
  const std::string_view window = window_.bytes;
  std::size_t from = std::min(place.previous, place.next);
  from -= std::min(from, record_context);
  if (settings_.input == InputKind::text) from = window.substr(0, from).find_last_of("\r\n") + 1;
  place.next -= from;
  if (place.previous != no_match) place.previous -= from;
  window.data() == place.carry.data() ? place.carry.erase(0, from) : place.carry.assign(window.substr(from));
  place.to_discard = to_discard;
  place.awaited = to_discard == 0 && place.carry.size() - place.next > long_record ? 2 * place.carry.size() : 0;
}

// Goes back to the earliest record that was noted.
void RecordStream::rewind(std::span<const Value> carried) {
  const bool has_previous = place_->previous != no_match;
  restore_words(carried, has_previous ? previous_words_ : next_words_);
  if (has_previous) place_->next = std::exchange(place_->previous, no_match);
}

void RecordStream::report(const BoundProgram& program, std::span<const Value> carried) {
  const Override muted(is_muted_, true);
  if (!place_->in_prologue && stride_ > 0) {
    // The report must not depend on which records happened to be noted, so now each is.
    const Override every_record(stride_, 0);
    rewind(carried);
    attempt(body_->attempts, carried, true);
  }
  rewind(carried);
  const Override print(runtime_.print, counting(runtime_.print));
  const Override warn(runtime_.warn, counting(runtime_.warn));
  const std::vector<Value> names = plan_.body.constants.all_of(plan_.layout.names);
  const Mismatch mismatch = diagnose(runtime_, program, {window_.bytes, place_->next, nullptr, names});
  if (mismatch.offset < lead_ && place_->discarded > 0) sink_->window(window_.bytes, lead_ + place_->discarded);
  sink_->mismatch(mismatch);
}

Outcome RecordStream::match_window(const Piece& piece) {
  RecordPlace& place = *place_;
  Outcome outcome;
  Ending ending = Ending::matched;
  std::vector<Value> carried = carried_;
  if (place.in_prologue) {
    inherited_ = nullptr;
    carried = plan_.body.constants.all_of(plan_.layout.carried_by_prologue);
    ending = attempt(prologue_, carried, false);
  }
  if (place.in_prologue && ending == Ending::matched) {
    place.in_prologue = false;
    place.rows_sent = place.messages_sent = 0;
    carried = carried_;
    choose_body();
    if (!window_.last && carried_.empty()) {
      std::vector<Value> values;
      save_words(plan_.body.constants.all_of(plan_.layout.inherited), values);
      inherited_ = place.inheritance = std::make_shared<FrozenValues>(values);
    }
  }
  if (!place.in_prologue) {
    inherit(place.inheritance);
    stop_ = piece.guess != nullptr ? lead_ + piece.guess->start : no_match;
    ending = attempt(body_->attempts, carried, true);
    outcome.met_guess = ending == Ending::stopped && place.next == stop_;
    stop_ = no_match;
    if (ending == Ending::stopped && !outcome.met_guess) ending = attempt(body_->attempts, carried, true);
  }
  outcome.collected = has_collected_;
  outcome.matches = ending == Ending::matched ? 1 : 0;
  outcome.is_final = ending == Ending::matched || ending == Ending::failed;
  if (ending == Ending::failed && reports_) report(place.in_prologue ? plan_.prologue : body_->program, carried);
  if (ending == Ending::starved) keep_carry();
  if (outcome.met_guess) place = std::move(piece.guess->place);
  return outcome;
}

Outcome RecordStream::run(const Piece& piece, Sink& sink) {
  RecordPlace whole;
  place_ = piece.place != nullptr ? piece.place : &whole;
  sink_ = &sink;
  is_muted_ = has_collected_ = false;
  stop_ = no_match;
  if (!open_window(piece)) return {};
  if (lead_ > 0) sink.window(window_.bytes, lead_);
  return match_window(piece);
}

std::optional<RecordGuess> RecordStream::guess(const Piece& piece, const Inheritance& inheritance, Sink& sink) {
  if (!inheritance || piece.last || settings_.input != InputKind::text) return std::nullopt;
  inherit(inheritance);
  RecordGuess guess;
  place_ = &guess.place;
  sink_ = &sink;
  window_ = {.bytes = piece.bytes, .owner = piece.owner, .last = false};

  is_muted_ = true;
  Ending ending = Ending::failed;
  std::size_t line = 0;
  for (int tries = 0; ending == Ending::failed && tries < most_guesses && line < piece.bytes.size(); ++tries) {
    guess.place = {.in_prologue = false, .inheritance = inheritance, .carry = {}, .next = line, .has_record = true};
    stop_ = line + record_context;
    ending = attempt(body_->attempts, {}, true);
    line = std::min(piece.bytes.find('\n', line), piece.bytes.size()) + 1;
  }
  if (ending != Ending::stopped) return std::nullopt;

  is_muted_ = false;
  stop_ = guess.place.previous = no_match;
  guess.start = guess.place.next;
  if (attempt(body_->attempts, {}, true) != Ending::starved || guess.place.previous == no_match) return std::nullopt;
  keep_carry();
  return guess;
}

}  // namespace parse
