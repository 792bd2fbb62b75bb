// The structure of a pattern, from which the engine derives its prefilters and, where it can, its own matcher.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "engine/value/char_set.hpp"

namespace parse {

enum class Assertion : std::uint8_t {
  text_start,
  text_end,
  line_start,
  line_end,
  boundary,  // RE2's, for which only ASCII makes words
  no_boundary,
  word_end,  // no `word-char` follows
};

struct Outline {
  enum class Kind : std::uint8_t { element, sequence, choice, repeat, group, assertion };
  static constexpr std::size_t no_most = std::numeric_limits<std::int64_t>::max();

  static Outline of_set(CharSet set) { return {.kind = Kind::element, .set = std::move(set)}; }
  static Outline of_assertion(Assertion assertion) { return {.kind = Kind::assertion, .assertion = assertion}; }
  static Outline around(Kind kind, Outline part) {
    Outline outline{.kind = kind};
    outline.parts.push_back(std::move(part));
    return outline;
  }

  Kind kind = Kind::sequence;
  std::vector<Outline> parts = {};  // a repeat or a group has one
  CharSet set = {};                 // of an element
  Assertion assertion = Assertion::text_start;
  std::size_t least = 0;  // of a repeat
  std::size_t most = no_most;
  bool is_lazy = false;
  std::size_t group = 0;  // from 0
};

CharSet ascii_word_characters();

bool may_be_empty(const Outline& outline);
// Whether the outline matches the same when it is read as rules, which never go back into a choice or a loop.
bool is_deterministic(const Outline& outline);
// Whether some group may be left out or repeated in a match.
bool has_unsure_group(const Outline& outline);
// Whether every match starts where the text does.
bool is_anchored(const Outline& outline);

}  // namespace parse
