// The ways in which text is drawn.
#pragma once

#include <cstddef>

namespace parse::cli::live {

inline constexpr std::size_t word_inks = 5;

enum class Ink : char {
  plain,
  faint,
  strong,
  bar,
  message,
  fault,
  added,
  removed,
  match,
  next_match,  // for one that touches the last
  first_word,  // and `word_inks` in all
};

constexpr Ink ink_of_word(std::size_t number) {
  return static_cast<Ink>(static_cast<std::size_t>(Ink::first_word) + number % word_inks);
}

}  // namespace parse::cli::live
