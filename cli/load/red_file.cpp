// Reads a Red file: skips `#!`, takes the header, carries out directives, and tells definitions from bare rules.
#include "cli/load/red_file.hpp"

#include <sys/stat.h>

#include "cli/text/text.hpp"
#include "engine/eval/directives.hpp"
#include "engine/lingukit/lingukit.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/text.hpp"

namespace parse::cli {
namespace {

using Values = std::span<const Value>;

bool starts_with_header(Values items) {
  return items.size() >= 2 && (is_named(items[0], "Red") || is_named(items[0], "Rebol")) && items[1].is(Type::block);
}

Value read_after_shebang(const Source& source) {
  const std::size_t start = source.text.starts_with("#!") ? std::min(source.text.find('\n'), source.text.size()) : 0;
  return read_all(source.text.substr(start), source.start.plus(start));
}

// A header is data, so its words are taken by name.
bool header_logic(const Value& field, const Value& value) {
  if (value.is(Type::logic)) return value.as_logic();
  const auto is_word = [&](std::string_view name) { return is_named(value, name); };
  if (is_word("true") || is_word("on") || is_word("yes")) return true;
  if (is_word("false") || is_word("off") || is_word("no") || is_word("none")) return false;
  throw Error(ErrorKind::syntax, "invalid", concat("the header's ", field.symbol().name(), " must be true or false"),
              field.location());
}

Switches header_switches(Values header) {
  static constexpr std::pair<std::string_view, bool Switches::*> fields[] = {
      {"case", &Switches::exact_case}, {"binary", &Switches::binary}, {"block", &Switches::block},
      {"lines", &Switches::lines},     {"strict", &Switches::strict},
  };
  Switches switches;
  for (std::size_t index = 0; index < header.size(); ++index) {
    if (index > 0 && is_named(header[index - 1], "print", Type::set_word))
      switches.prints_fields = is_named(header[index], "fields");
    for (const auto& [name, member] : fields) {
      if (!is_named(header[index], name, Type::set_word)) continue;
      switches.*member = header_logic(header[index], index + 1 < header.size() ? header[index + 1] : Value());
    }
  }
  return switches;
}

// Unset if the header lacks the field.
Value header_field(Values header, std::string_view name, Type type, std::string_view wanted) {
  const auto field =
      std::ranges::find_if(header, [&](const Value& item) { return is_named(item, name, Type::set_word); });
  if (field == header.end()) return {};
  if (field + 1 != header.end() && field[1].is(type)) return field[1];
  throw Error(ErrorKind::syntax, "invalid", concat("the header's ", name, " must be ", wanted), field->location());
}

bool holds_definitions(Values body) {
  if (body.empty()) return false;
  return body.front().is(Type::set_word) || is_named(body.front(), "syntax") ||
         std::any_of(body.begin(), body.end(),
                     [](const Value& item) { return is_named(item, "main", Type::set_word); });
}

// The same for every path that leads to one file.
std::string identity_of(const GrammarPlace& place) {
  struct stat status {};
  if (place.bundled != nullptr || stat(place.path.c_str(), &status) != 0) return place.path;
  return concat(std::to_string(status.st_dev), '/', std::to_string(status.st_ino));
}

class RedFileReader {
 public:
  RedFileReader(Runtime& runtime, const GrammarPlace& place, const RedFileReader* includer)
      : runtime_(runtime), place_(place), includer_(includer), identity_(identity_of(place)) {}

  RedFile read() const {
    for (const RedFileReader* outer = includer_; outer != nullptr; outer = outer->includer_) {
      if (outer->identity_ == identity_) throw Error(ErrorKind::script, "include", place_.path + " includes itself");
    }
    const Value whole = read_after_shebang(register_grammar(place_));
    Values rest = whole.items();
    RedFile file;
    if (starts_with_header(rest)) {
      file.header = rest[1];
      file.switches = header_switches(rest[1].items());
      const Value rule = header_field(rest[1].items(), "declared-encoding", Type::word, "the name of a rule");
      if (rule.is(Type::word)) file.encoding_rule = rule.symbol();
      const Value encoding = header_field(rest[1].items(), "only-encoding", Type::string, "the name of one, in quotes");
      if (encoding.is(Type::string)) file.encoding = encoding.bytes();
      rest = rest.subspan(2);
    }

    BudgetVector<Value> code;
    std::optional<std::size_t> opening_end;  // of the code of the files that are included before anything else
    expand_directives(runtime_, rest, code, [&](Values directive, BudgetVector<Value>& block) {
      const std::size_t start = block.size();
      const std::optional<std::size_t> rules_start = splice_include(directive, block);
      if (&block != &code || start != opening_end.value_or(0)) return;
      opening_end = code.size();
      if (rules_start && !file.rules_start) file.rules_start = start + *rules_start;
    });
    const Values body = Values(code).subspan(opening_end.value_or(0));
    if (holds_definitions(body)) {
      file.rules_start.reset();
    } else if (!file.rules_start && (!body.empty() || !opening_end)) {
      file.rules_start = opening_end.value_or(0);
    }
    file.code = Value::block(std::move(code));
    return file;
  }

 private:
  // `directive` starts at the #include. Gives the included file's `rules_start`.
  std::optional<std::size_t> splice_include(Values directive, BudgetVector<Value>& code) const {
    try {
      if (directive.size() < 2 || !directive[1].is(Type::file) || is_lingukit_file(directive[1].bytes())) {
        throw Error(ErrorKind::syntax, "invalid", "#include needs a Red file, such as %other.red");
      }
      const GrammarPlace place = find_beside(place_, directive[1].bytes());
      const RedFile file = RedFileReader(runtime_, place, this).read();
      code.insert(code.end(), file.code.items().begin(), file.code.items().end());
      return file.rules_start;
    } catch (Error& error) {
      error.locate(directive.front().location());
      throw;
    }
  }

  Runtime& runtime_;
  const GrammarPlace& place_;
  const RedFileReader* includer_;
  std::string identity_;
};

}  // namespace

RedFile read_red_file(Runtime& runtime, const GrammarPlace& place) {
  return RedFileReader(runtime, place, nullptr).read();
}

Value tests_in(const Value& header) {
  if (!header.is(Type::block)) return {};
  bool is_found = false;
  for (const Value& item : header.items()) {
    if (is_named(item, "tests", Type::set_word) && std::exchange(is_found, true))
      throw Error(ErrorKind::syntax, "invalid", "the header has tests twice; put them in one block", item.location());
  }
  return header_field(header.items(), "tests", Type::block, "a block");
}

Value header_in_comment(const Source& source) {
  // Spaces take the place of all else, so that every value keeps its location.
  std::string text;
  std::optional<std::size_t> start;
  for (std::string_view rest = source.text; !rest.empty();) {
    const std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (!line.starts_with('%') && !line.starts_with("#!") && line != "\n") break;
    const std::size_t content = std::min(line.find_first_not_of("% \t"), line.size());
    if (!start && line.substr(content).starts_with("tests:")) start = text.size() + content;
    text.append(content, ' ').append(line.substr(content));
    rest.remove_prefix(line.size());
  }
  if (!start) return {};
  const std::size_t block = *start + std::string_view("tests:").size();
  try {
    // Prose may follow the block.
    if (const std::optional<ReadValue> found = read_first(std::string_view(text).substr(block)))
      text.resize(block + found->end);
  } catch (const ReadError&) {  // NOLINT(bugprone-empty-catch): it comes again, with its location
  }
  return read_all(std::string_view(text).substr(*start), source.start.plus(*start));
}

std::vector<Symbol> defined_words(const Value& code) {
  std::vector<Symbol> words;
  for (const Value& item : code.items()) {
    if (item.is(Type::set_word)) words.push_back(item.symbol());
  }
  return words;
}

}  // namespace parse::cli
