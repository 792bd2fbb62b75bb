// Neither reader keeps comments, so this knows just enough of both notations to tell one from a literal.
#include "cli/diagram/captions.hpp"

#include <algorithm>
#include <optional>

#include "cli/text/red_string.hpp"
#include "engine/lingukit/lingukit.hpp"
#include "engine/value/caseless.hpp"

namespace parse::cli::diagram {
namespace {

constexpr std::string_view spaces = " \t\r\n";

std::string_view without_leading(std::string_view text, std::string_view bytes) {
  return text.substr(std::min(text.find_first_not_of(bytes), text.size()));
}

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

std::size_t start_of_line(std::string_view text, std::size_t offset) { return text.substr(0, offset).rfind('\n') + 1; }

// Dashes after the sign make a heading, or a line across the file.
std::string_view comment_text(std::string_view comment) {
  std::string_view text = without_leading(without_leading(comment, comment.substr(0, 1)), "-");
  text = without_leading(text, spaces);
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

bool defines(std::string_view text, std::string_view name) {
  if (text.starts_with('-') && !name.starts_with('-')) text.remove_prefix(1);
  if (!equal_caseless(text.substr(0, name.size()), name)) return false;
  text = without_leading(text.substr(std::min(name.size(), text.size())), " \t");
  return text.starts_with(':') || text.starts_with('=');
}

// The name is on the line of the body, or on the last one before it that is not blank.
std::optional<std::size_t> find_definition(std::string_view name, const SourcePlace& body) {
  const std::string_view before = body.source.text.substr(0, body.offset);
  const std::size_t line = start_of_line(before, before.find_last_not_of(spaces));
  for (std::size_t start = before.size(); start-- > line;) {
    const bool starts_word = start == line || std::string_view(" \t[]").find(before[start - 1]) != std::string::npos;
    if (starts_word && defines(before.substr(start), name)) return start;
  }
  return std::nullopt;
}

// Empty unless what stands at `start` is the first on its line.
std::string comment_above(std::string_view text, std::size_t start, char sign) {
  std::size_t line = start_of_line(text, start);
  if (text.find_first_not_of(" \t-", line) < start) return "";
  std::string comment;
  while (line > 0) {
    line = start_of_line(text, line - 1);
    const std::string_view above = without_leading(first_line(text.substr(line)), spaces);
    if (!above.starts_with(sign)) break;
    const std::string_view words = comment_text(above);
    comment.insert(0, std::string(words) + (words.empty() || comment.empty() ? "" : " "));
  }
  return comment;
}

bool goes_on_with_bar(std::string_view text) {
  text = without_leading(text, spaces);
  while (text.starts_with('%')) text = without_leading(text.substr(first_line(text).size()), spaces);
  return text.starts_with('|');
}

// Each gives the size of the literal with which the text starts, or else 1.
std::size_t lingukit_step(std::string_view text) {
  return text.starts_with('\'') ? std::min(text.find('\'', 2), text.size() - 1) + 1 : 1;
}

std::size_t red_step(std::string_view text) {
  const bool is_tag = text.size() > 1 && text[0] == '<' && (std::isalpha(static_cast<unsigned char>(text[1])) != 0);
  if (is_tag) return std::min(text.find('>'), text.size() - 1) + 1;
  return text[0] == '"' || text[0] == '{' ? size_of_red_string(text).value_or(text.size()) : 1;
}

// `ends` is asked outside brackets, with the text that is left.
template <typename Ends>
std::vector<std::string> comments_from(const Source& source, std::size_t start, const Ends& ends) {
  const bool is_lingukit = is_lingukit_file(source.name);
  const char sign = is_lingukit ? '%' : ';';
  std::vector<std::string> captions{comment_above(source.text, start, sign)};
  std::string_view rest = source.text.substr(start);
  for (int depth = 0; !rest.empty() && (depth > 0 || !ends(rest));) {
    const char next = rest.front();
    if (next == '[' || next == '(') ++depth;
    if (next == ']' || next == ')') --depth;
    const std::size_t size = next == sign  ? first_line(rest).size()
                             : is_lingukit ? lingukit_step(rest)
                                           : red_step(rest);
    if (next == sign) captions.emplace_back(comment_text(rest.substr(0, size)));
    rest.remove_prefix(size);
  }
  std::erase(captions, "");
  return captions;
}

}  // namespace

std::vector<std::string> captions_of_definition(std::string_view name, const SourcePlace& body) {
  const std::optional<std::size_t> start = find_definition(name, body);
  if (!start) return {};
  return comments_from(body.source, *start, [&](std::string_view rest) {
    if (body.source.text.size() - rest.size() <= body.offset) return false;
    if (is_lingukit_file(body.source.name)) return rest.starts_with('\n') && !goes_on_with_bar(rest);
    return std::string_view(" \t;").find(rest.front()) == std::string::npos;
  });
}

std::vector<std::string> captions_of_bare_rules(const SourcePlace& first) {
  return comments_from(first.source, first.offset, [](std::string_view /*rest*/) { return false; });
}

}  // namespace parse::cli::diagram
