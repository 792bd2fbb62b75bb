// What needs to know how regular expressions are written: their outlines, and their faults.
#pragma once

#include <re2/re2.h>

#include "engine/patterns/pattern.hpp"

namespace parse {

inline RE2::Options re2_options(bool binary) {
  RE2::Options options;
  options.set_log_errors(false);
  options.set_encoding(binary ? RE2::Options::EncodingLatin1 : RE2::Options::EncodingUTF8);
  return options;
}

inline re2::StringPiece piece_of(std::string_view text) {
  return {text.data() != nullptr ? text.data() : "", text.size()};
}

// All the traits but the groups, of an expression that RE2 has accepted.
PatternTraits read_traits(std::string_view expression, bool binary);

// Compiles it, taking (?<name> for (?P<name> as later versions of RE2 do. Throws Error that points at the fault.
std::unique_ptr<RE2> compile_or_explain(const RegexSource& source, bool binary);

}  // namespace parse
