// Character indexes to byte offsets and back. Code tends to stay near a few places in a text, such as a mark, the
// position and the tail, so those are remembered and carried across edits.
#include <algorithm>

#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// Within this distance a remembered place moves along, instead of a new one being remembered.
constexpr std::size_t nearby = 64;

}  // namespace

// The bytes from the offset to the gap or the tail.
std::string_view Text::run_from(std::size_t offset) const {
  return offset < gap_ ? std::string_view(data_ + offset, gap_ - offset)
                       : std::string_view(data_ + gap_size_ + offset, size_ - offset);
}

unsigned Text::character_size_at(std::size_t offset) const {
  const std::string_view run = run_from(offset);
  if (run.size() >= longest_character) return decode(run).size;
  std::string bytes;
  for (; offset < size_ && bytes.size() < longest_character; ++offset) bytes += byte_at(offset);
  return decode(bytes).size;
}

unsigned Text::character_size_before(std::size_t offset) const {
  if (!is_continuation(byte_at(offset - 1))) return 1;
  std::string bytes;
  for (std::size_t at = offset - std::min(offset, longest_character); at < offset; ++at) bytes += byte_at(at);
  return decode_last(bytes).size;
}

Text::Place Text::walk(Place place, std::size_t target, std::size_t Place::*measure) const {
  while (place.*measure > target) place = {place.index - 1, place.offset - character_size_before(place.offset)};
  while (place.*measure < target && place.offset < size_) {
    if (is_ascii(byte_at(place.offset))) {
      const std::size_t plain = ascii_prefix(run_from(place.offset).substr(0, target - place.*measure));
      place = {place.index + plain, place.offset + plain};
    } else {
      place = {place.index + 1, place.offset + character_size_at(place.offset)};
    }
  }
  return place;
}

Text::Place Text::seek(std::size_t target, std::size_t Place::*measure) {
  target = std::min(target, size_);
  while (ascii_size_ < target && is_ascii(byte_at(ascii_size_))) {
    ascii_size_ += ascii_prefix(run_from(ascii_size_).substr(0, target - ascii_size_ + nearby));
  }
  if (target <= ascii_size_) return {target, target};

  const Place origin{ascii_size_, ascii_size_};
  if (!places_ && target - ascii_size_ <= nearby) return walk(origin, target, measure);
  if (!places_) places_ = std::make_unique<std::array<Place, 4>>();
  const auto distance = [&](const Place& place) {
    return std::max(place.*measure, target) - std::min(place.*measure, target);
  };
  auto* nearest = std::min_element(places_->begin(), places_->end(), [&](const Place& one, const Place& other) {
    return distance(one) < distance(other);
  });
  const Place found = walk(distance(*nearest) < distance(origin) ? *nearest : origin, target, measure);
  auto* replaced = distance(*nearest) <= nearby ? nearest : places_->end() - 1;
  std::rotate(places_->begin(), replaced, replaced + 1);
  return places_->front() = found;
}

std::size_t Text::characters_between(std::size_t begin, std::size_t end) const {
  return walk({0, begin}, end, &Place::offset).index;
}

void Text::replace_and_reindex(std::size_t offset, std::size_t removed, std::string_view inserted) {
  if (offset + removed <= ascii_size_ && ascii_prefix(inserted) == inserted.size()) {
    ascii_size_ = ascii_size_ - removed + inserted.size();
  } else {
    ascii_size_ = std::min(ascii_size_, offset);
  }
  if (!places_) return replace_bytes(offset, removed, inserted);

  // Stray bytes on both sides of an edit can join into one character, so the count takes in their neighbours.
  std::size_t begin = offset;
  while (begin > 0 && offset - begin < longest_character - 1 && is_continuation(byte_at(begin - 1))) --begin;
  const bool after_lead = begin > 0 && offset - begin < longest_character - 1 && !is_ascii(byte_at(begin - 1));
  begin = after_lead ? begin - 1 : offset;
  std::size_t end = offset + removed;
  while (end < size_ && end - (offset + removed) < longest_character - 1 && is_continuation(byte_at(end))) ++end;

  for (Place& place : *places_) {
    if (place.offset > begin && place.offset < end) place = walk(place, begin, &Place::offset);
  }
  const std::size_t old_count = characters_between(begin, end);
  replace_bytes(offset, removed, inserted);
  const std::size_t new_end = end - removed + inserted.size();
  const std::size_t new_count = characters_between(begin, new_end);
  for (Place& place : *places_) {
    if (place.offset > begin) place = {place.index - old_count + new_count, place.offset - end + new_end};
  }
}

}  // namespace parse
