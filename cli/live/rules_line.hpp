// Editing the text of the rules.
#pragma once

#include "cli/live/terminal.hpp"
#include "cli/live/vocabulary.hpp"
#include "engine/value/extent.hpp"

namespace parse::cli::live {

class RulesLine {
 public:
  explicit RulesLine(std::string& text) : text_(text), cursor_(text.size()) {}

  std::size_t cursor() const { return cursor_; }
  // It ignores the keys that are not for editing.
  void press(Key key);
  // Adds what all the words that start like the one before the cursor have in common.
  void complete(const Vocabulary& vocabulary);
  // On the word at the cursor, or else the words that it may become.
  std::string help(const Vocabulary& vocabulary) const;

 private:
  // Empty inside a string.
  Extent word_at_cursor() const;
  void replace(Extent extent, std::string_view text);

  std::string& text_;
  std::size_t cursor_;
};

}  // namespace parse::cli::live
