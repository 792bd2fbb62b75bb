// What the words of any script are made of.
#pragma once

#include "engine/value/char_set.hpp"

namespace parse {

// Characters that belong to the one before them: accents, vowel signs, variation selectors.
const CharSet& combining_marks();
// Letters, and the marks that go with letters.
const CharSet& letters();

}  // namespace parse
