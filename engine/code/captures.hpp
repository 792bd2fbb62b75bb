// The words that `copy` sets. A capture is just a view of the input until something needs its value: fields and most
// closures read the view. Whatever looks at words in any other way calls `settle_all` first.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/code/word_key.hpp"
#include "engine/eval/runtime.hpp"

namespace parse {

class Captures {
 public:
  explicit Captures(Runtime& runtime) : runtime_(runtime) {}

  // Captures are numbered in the order of their words. `type` is that of the input.
  void declare(std::span<const Value> words, Type type);
  std::optional<std::size_t> number_of(const Value& word) const;
  Type type() const { return type_; }

  // The bytes must stay as they are until the capture is settled.
  void note(std::size_t number, std::string_view bytes) {
    Capture& capture = captures_[number];
    capture.bytes = {bytes.data(), bytes.size()};
    capture.is_view = any_view_ = true;
    capture.attempt = attempt_;
  }
  // The rules have set the word to a value.
  void note_value(std::size_t number) {
    captures_[number].is_view = false;
    captures_[number].attempt = attempt_;
  }
  // Code has set the word.
  void drop_view(std::size_t number) { captures_[number].is_view = false; }

  // Null if the word holds its value.
  const std::string_view* view(std::size_t number) const {
    return captures_[number].is_view ? &captures_[number].bytes : nullptr;
  }
  Value& settled(std::size_t number) {
    Capture& capture = captures_[number];
    return capture.is_view ? settle(capture) : runtime_.slot(capture.word);
  }
  void settle(const Value& word) {
    if (const std::optional<std::size_t> number = number_of(word)) settled(*number);
  }
  void settle_all() {
    if (any_view_) settle_views();
  }

  void begin_attempt() { ++attempt_; }
  std::uint64_t attempt() const { return attempt_; }
  bool was_set_in_attempt(std::size_t number) const { return captures_[number].attempt == attempt_; }

  // If set, it keeps the input alive, and a long capture shares it.
  std::shared_ptr<const void> owner;
  const char* end = nullptr;  // of the bytes in which all views lie

 private:
  struct Capture {
    std::string_view bytes;
    bool is_view = false;
    std::uint64_t attempt = 0;  // in which the rules last set it
    Value word;
  };

  Value& settle(Capture& capture);
  void settle_views();

  Runtime& runtime_;
  std::vector<Capture> captures_;
  Type type_ = Type::string;
  std::uint64_t attempt_ = 1;
  bool any_view_ = false;
};

}  // namespace parse
