// What the words of any script are made of.
#pragma once

#include "engine/value/char_set.hpp"

namespace parse {

// Characters that belong to the one before them: accents, vowel signs, variation selectors.
const CharSet& combining_marks();
// Letters, and the marks that go with letters.
const CharSet& letters();

// A letter, an ASCII digit or `_`.
inline bool is_word_character(char32_t code) {
  if (code >= 0x80) return letters().contains(code);
  return code == '_' || (code >= '0' && code <= '9') || ((code | 0x20U) >= 'a' && (code | 0x20U) <= 'z');
}

}  // namespace parse
