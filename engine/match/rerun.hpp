// Explains a mismatch by matching again, while the interpreter takes notes.
#pragma once

#include "engine/match/program.hpp"

namespace parse {

struct Rerun {
  std::string_view bytes;
  std::size_t start = 0;
  Replay* replay = nullptr;           // stands in for the code, which otherwise runs
  std::span<const Value> names = {};  // of rules that count as open around these
  LineCounter lines = {};             // of the piece that holds the bytes
};

// Nothing is kept for the result.
Mismatch diagnose(Runtime& runtime, const BoundProgram& program, const Rerun& rerun);

// In a whole text, one final line ending may be left over.
inline bool reaches_end(const Input& input, const Settings& settings) {
  if (input.position == input.subject.limit() || settings.prefix) return true;
  if (settings.mode != Mode::whole || settings.input != InputKind::text) return false;
  const std::string_view rest = input.subject.rest(input.position);
  return rest == "\n" || rest == "\r\n";
}

// `bytes` are those of the subject, if it is text.
void limit_to_part(Input& input, const Settings& settings, std::string_view bytes);

}  // namespace parse
