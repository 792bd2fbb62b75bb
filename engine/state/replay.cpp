#include "engine/state/replay.hpp"

#include "engine/code/word_key.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"

namespace parse {

bool Replay::take_room(std::size_t bytes) {
  room_ -= std::min(room_, sizeof(Event) + bytes);
  return room_ > 0;
}

void Replay::forget() {
  constexpr std::size_t most_room = std::size_t{32} << 20U;
  room_ = std::min(most_room, memory_limit() / 16);
  step_ = 0;
  events_.clear();
  outcomes_.clear();
  insertions_.clear();
  insertion_ends_.clear();
}

void Replay::start_recording(const Subject& subject) {
  forget();
  seen_.resize(words_.size());
  stale_.resize(words_.size());
  for (std::size_t number = 0; number < words_.size(); ++number) record_word(number, subject);
}

void Replay::record_word(std::size_t number, const Subject& subject) {
  const Value& held = runtime_.slot(words_[number]);
  stale_[number] = false;
  const bool copies = is_series(held.type()) && !is_mark_in(held, subject.series());
  if (!take_room(copies ? sizeof(Text) + Subject(held).size() : 0)) return;
  if (is_mark_in(held, subject.series())) {
    events_.push_back({Event::Kind::mark, step_, number, held.index(), {}});
    seen_[number] = held;
  } else {
    seen_[number] = is_series(held.type()) || held.is(Type::bitset) ? shallow_copy(held) : held;
    events_.push_back({Event::Kind::value, step_, number, 0, seen_[number]});
  }
}

void Replay::record_code(const Subject& subject, std::size_t offset) {
  ++step_;
  last_offset_ = offset;
  for (std::size_t number = 0; number < changed_by_code_ && room_ > 0; ++number) {
    const Value& held = runtime_.slot(words_[number]);
    const bool marks = is_mark_in(held, subject.series()) || is_mark_in(seen_[number], subject.series());
    if (stale_[number] || !equal(held, seen_[number], marks ? Equality::same : Equality::strict))
      record_word(number, subject);
  }
}

bool Replay::lets_rule_set(const Value& word) {
  if (is_playing_) return is_among(word, words_);
  for (std::size_t number = 0; number < changed_by_code_; ++number) {
    if (WordKey(words_[number]) == WordKey(word)) stale_[number] = true;
  }
  return true;
}

void Replay::record_insertion(std::size_t number, std::string_view bytes) {
  if (!take_room(bytes.size())) return;
  insertions_ += bytes;
  insertion_ends_.emplace_back(number, insertions_.size());
}

void Replay::record_splice(std::size_t offset, std::size_t removed, std::string_view inserted) {
  if (!take_room(sizeof(Text) + inserted.size())) return;
  events_.push_back({Event::Kind::splice, step_ + 1, offset, removed, Value::binary(inserted)});
}

void Replay::start_playing(const Subject& subject) {
  is_playing_ = true;
  saved_.clear();
  for (const Value& word : words_) saved_.push_back(runtime_.slot(word));
  step_ = played_events_ = played_outcomes_ = played_insertions_ = 0;
  play_events(subject);
}

void Replay::stop_playing() {
  is_playing_ = false;
  for (std::size_t number = 0; number < words_.size(); ++number)
    runtime_.slot(words_[number]) = std::move(saved_[number]);
}

void Replay::play_code(const Subject& subject) {
  ++step_;
  play_events(subject);
}

void Replay::play_events(const Subject& subject) {
  for (; played_events_ < events_.size() && events_[played_events_].step == step_; ++played_events_) {
    const Event& event = events_[played_events_];
    if (event.kind != Event::Kind::splice) {
      runtime_.slot(words_[event.target]) =
          event.kind == Event::Kind::mark ? subject.series().at(event.extent) : event.value;
    } else if (event.target + event.extent <= subject.size()) {
      subject.text()->splice(event.target, event.extent, event.value.bytes());
    }
  }
}

std::optional<std::string_view> Replay::play_insertion(std::size_t number) {
  if (played_insertions_ == insertion_ends_.size() || insertion_ends_[played_insertions_].first != number)
    return std::nullopt;
  const std::size_t begin = played_insertions_ == 0 ? 0 : insertion_ends_[played_insertions_ - 1].second;
  return std::string_view(insertions_).substr(begin, insertion_ends_[played_insertions_++].second - begin);
}

}  // namespace parse
