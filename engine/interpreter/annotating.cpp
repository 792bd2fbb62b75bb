// Which rules give a name to the input that they take.
#include "engine/interpreter/interpreter.hpp"

namespace parse {

// Of the inside of a pattern only its marks are shown, which anywhere else would mostly repeat the names of rules.
void Interpreter::annotate_frame(const Frame& frame, bool matched) {
  const auto finish = [&](NamedPart::Kind kind, const Value& name) {
    annotator->finish(kind, name.symbol(), frame.begun, matched);
  };
  const bool fills = frame.kind == FrameKind::copy || frame.kind == FrameKind::set || frame.kind == FrameKind::keep;
  if (fills && !frame.is_in_pattern)
    finish(NamedPart::Kind::word, frame.name.is(Type::unset) ? frame.word : frame.name);
  if (frame.kind == FrameKind::part && frame.is_in_pattern) finish(NamedPart::Kind::rule, frame.name);
  if (frame.kind == FrameKind::block && frame.word.is(Type::word) && !frame.word.has(Value::hidden))
    finish(NamedPart::Kind::rule, frame.word);
}

void Interpreter::annotate_terminal(const Value& source, const Value& terminal, std::size_t start) {
  if (!source.is(Type::word) || source.has(Value::hidden) || is_reserved(keyword_of(source))) return;
  annotator->add(has_text(terminal.type()) ? NamedPart::Kind::rule : NamedPart::Kind::elements, source.symbol(),
                 {start, state_.input.position});
}

void Interpreter::annotate_groups(const Pattern& pattern) {
  // A group that opens later may lie inside an earlier one.
  for (std::size_t number = pattern.traits.groups.size(); number > 0; --number) {
    const std::string& name = pattern.traits.groups[number - 1];
    const Extent extent = state_.patterns.groups[number - 1];
    if (extent.begin == no_match) continue;
    annotator->add(NamedPart::Kind::word, Symbol::intern(name.empty() ? '$' + std::to_string(number) : name), extent);
  }
}

}  // namespace parse
