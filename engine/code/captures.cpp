#include "engine/code/captures.hpp"

#include "engine/value/text.hpp"

namespace parse {

void Captures::declare(std::span<const Value> words, Type type) {
  type_ = type;
  for (const Value& word : words) captures_.push_back({.bytes = {}, .word = word});
}

std::optional<std::size_t> Captures::number_of(const Value& word) const {
  for (std::size_t number = 0; number < captures_.size(); ++number) {
    if (WordKey(captures_[number].word) == WordKey(word)) return number;
  }
  return std::nullopt;
}

Value& Captures::settle(Capture& capture) {
  capture.is_view = false;
  Value& slot = runtime_.slot(capture.word);
  // The last capture's text serves again if nothing else holds it.
  if (!slot.is(type_) || slot.text().shared()) slot = Value::holding(type_, *make_ref<Text>());
  slot.set_index(0);
  slot.text().assign_or_share(capture.bytes, owner);
  return slot;
}

void Captures::settle_views() {
  any_view_ = false;
  for (auto capture = captures_.begin(); capture != captures_.end(); ++capture) {
    try {
      if (capture->is_view) settle(*capture);
    } catch (...) {
      // No view may outlive its input.
      for (; capture != captures_.end(); ++capture) capture->is_view = false;
      throw;
    }
  }
}

}  // namespace parse
