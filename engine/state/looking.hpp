// Tests of the input at and before the position.
#pragma once

#include "engine/state/input.hpp"

namespace parse {

// Moves past the terminal if it matches.
bool take_terminal(Input& input, const Value& terminal, bool exact_case);

bool follows(const Input& input, const Value& terminal, bool exact_case);
bool at_line_start(const Input& input);
bool at_line_end(const Input& input);
bool at_boundary(const Input& input);
// No `word-char` follows.
bool at_word_end(const Input& input);

}  // namespace parse
