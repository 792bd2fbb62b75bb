#include "engine/interpreter/events.hpp"

#include <algorithm>

#include "engine/state/subject.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

constexpr std::size_t shown_characters = 50;
constexpr std::size_t deepest_indent = 60;

std::string glimpse(Value series) {
  // Molding a string looks at all of it, to choose its delimiters.
  if (has_text(series.type())) series = Value::string(series.bytes().substr(0, 4 * shown_characters), series.type());
  return mold(series, {.flat = true, .most_characters = shown_characters});
}

}  // namespace

std::string describe_event(const TraceEvent& event) {
  const auto indent = [](std::size_t depth) { return std::string(2 * std::min(depth, deepest_indent), ' '); };
  const std::string inside = indent(event.depth);
  const std::string outside = indent(std::max<std::size_t>(event.depth, 1) - 1);
  if (event.name == "push") return outside + "-->\n";
  if (event.name == "pop") return outside + "<--\n";
  if (event.name == "fetch")
    return inside + "match: " + glimpse(event.rule) + "\n" + inside + "input: " + glimpse(event.input) + "\n";
  if (event.name == "match") return inside + (event.matched ? "==> matched\n" : "==> not matched\n");
  if (event.name == "end") return event.matched ? "return: true\n" : "return: false\n";
  return {};
}

}  // namespace parse
