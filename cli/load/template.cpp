#include "cli/load/template.hpp"

#include <charconv>

#include "cli/load/search.hpp"
#include "cli/text/text.hpp"
#include "engine/eval/spelling.hpp"
#include "engine/value/letters.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"

namespace parse::cli {
namespace {

constexpr std::string_view digits = "0123456789";

[[noreturn]] void refuse(SourceLocation location, const std::string& message) {
  throw Error(ErrorKind::syntax, "invalid", message, location);
}

std::string counted(std::size_t count, std::string_view noun) {
  return concat(count == 0 ? "no" : std::to_string(count), ' ', noun, count > 1 ? "s" : "");
}

void write_cell(const Cell& cell, io::ByteBuffer& into) {
  if (cell.kind != Cell::Kind::value) return into.append(cell.data);
  if (cell.value.is(Type::string) || cell.value.is(Type::binary)) return into.append(cell.value.bytes());
  if (!cell.value.is(Type::none)) into.append(form(cell.value));
}

}  // namespace

class Template::Reader {
 public:
  Reader(Template& made, const Source& source, Runtime& runtime, const RuleScan& scan)
      : made_(made), source_(source), runtime_(runtime), scan_(scan), rest_(source.text) {}

  void read() {
    while (!rest_.empty()) {
      place_ = source_.start.plus(source_.text.size() - rest_.size());
      if (rest_.starts_with('\\')) {
        add_text(escaped());
      } else if (rest_.starts_with("$$")) {
        add_text(take(2).substr(1));
      } else if (rest_.starts_with('$')) {
        made_.parts_.push_back(resolved(name()));
      } else {
        add_text(take(rest_.find_first_of("\\$")));
      }
    }
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void add_text(std::string_view text) {
    if (made_.parts_.empty() || made_.parts_.back().kind != Kind::text) made_.parts_.push_back({Kind::text});
    made_.parts_.back().text += text;
  }

  std::string_view escaped() {
    const std::string_view escape = take(2).substr(1);
    if (escape == "n") return "\n";
    if (escape == "t") return "\t";
    if (escape == "\\") return escape;
    if (escape.find_first_of(digits) == 0) refuse(place_, concat("a template has no \\", escape, "; write $", escape));
    refuse(place_, R"(a template has only the escapes \n, \t and \\, and $$ for a dollar)");
  }

  std::string_view name() {
    take(1);
    std::size_t size = 0;
    while (size < rest_.size() && is_word_character(decode(rest_.substr(size)).code))
      size += decode(rest_.substr(size)).size;
    if (size > 0) return take(size);
    if (!rest_.starts_with('{')) refuse(place_, "a name or a number must follow $; write $$ for a dollar");
    const std::size_t close = rest_.find('}');
    if (close == std::string_view::npos || close == 1) refuse(place_, "a name and } must follow ${");
    return take(close + 1).substr(1, close - 1);
  }

  Part resolved(std::string_view name) {
    const std::size_t number_size = name.find_first_not_of(digits);
    if (number_size == std::string_view::npos) return numbered(name);
    const Symbol symbol = Symbol::intern(name);
    const auto field = std::ranges::find(scan_.fields(), symbol, &Value::symbol);
    if (std::ranges::count(scan_.cell_names(), symbol, &Value::symbol) > 0)
      return {.kind = Kind::named_cell, .name = symbol};
    const bool is_field = field != scan_.fields().end();
    if (is_field && (scan_.is_plain_capture(*field) || field->context() != nullptr))
      return {.kind = Kind::field, .name = symbol};
    if (may_hold_text(Value::word(symbol))) {
      made_.words_.push_back(symbol);
      if (is_field) made_.cleared_words_.push_back(symbol);
      return {.kind = Kind::word, .number = made_.words_.size() - 1};
    }
    refuse(place_, concat("nothing sets ", name, advice_for(name, number_size)));
  }

  bool may_hold_text(const Value& word) {
    if (scan_.is_variable(word) || scan_.code().is_opaque()) return true;
    const Type held = runtime_.slot(word).type();
    if (identical(runtime_.slot(word), runtime_.predefined(word.symbol()))) return false;
    return held != Type::unset && held != Type::block && held != Type::bitset && held != Type::syntax &&
           !is_any_function(held);
  }

  std::string advice_for(std::string_view name, std::size_t number_size) const {
    if (number_size > 0)
      return concat("; did you mean ${", name.substr(0, number_size), '}', name.substr(number_size), '?');
    NearestSpelling nearest(name);
    for (const std::vector<Value>* words : {&scan_.fields(), &scan_.cell_names()}) {
      for (const Value& word : *words) {
        const std::string_view known = word.symbol().name();
        if (name.starts_with(known)) return concat("; did you mean ${", known, '}', name.substr(known.size()), '?');
        if (known.starts_with(concat(name, '-'))) return concat("; did you mean ${", known, "}?");
        nearest.consider(known);
      }
    }
    return nearest.best() ? concat("; did you mean $", *nearest.best(), '?') : "; write $$ for a dollar";
  }

  Part numbered(std::string_view name) const {
    std::size_t number = no_match;
    std::from_chars(name.begin(), name.end(), number);
    if (number == 0) return {Kind::match};
    if (scan_.survey().keeps) return {.kind = Kind::cell, .number = number - 1, .location = place_};
    std::size_t groups = 0;
    for (const SharedPattern& regex : scan_.regexes()) {
      if (groups > 0 && !regex->traits.groups.empty())
        refuse(place_, "several regular expressions have groups; name them, as in (?P<name>...)");
      groups += regex->traits.groups.size();
    }
    if (number <= groups) return {.kind = Kind::group, .number = number - 1};
    refuse(place_, concat("nothing sets $", name, ": ",
                          scan_.regexes().empty() ? "the rules keep nothing"
                                                  : "the expression has " + counted(groups, "group")));
  }

  Template& made_;
  const Source source_;
  Runtime& runtime_;
  const RuleScan& scan_;
  std::string_view rest_;
  SourceLocation place_;
};

Template::Template(const std::string& text, Runtime& runtime, const RuleScan& scan) {
  Reader(*this, register_source("<template>", text), runtime, scan).read();
}

Value Template::around(const Value& rules) const {
  BudgetVector<Value> items;
  for (const Symbol word : cleared_words_)
    items.push_back(Value::block({Value::word(word, Type::set_word), Value::none()}, Type::paren));
  items.push_back(rules);
  for (const Symbol word : words_) {
    items.push_back(unclaimed_word("keep"));
    items.push_back(Value::block({Value::word(word)}, Type::paren));
  }
  return Value::block(std::move(items));
}

void Template::check_cells(std::size_t most_cells) const {
  most_cells -= std::min(most_cells, words_.size());
  for (const Part& part : parts_) {
    if (part.kind == Kind::cell && part.number >= most_cells)
      refuse(part.location, concat("nothing sets $", std::to_string(part.number + 1), ": the rules keep ",
                                   counted(most_cells, "cell")));
  }
}

void Template::write(const MatchRecord& record, std::string_view matched, io::ByteBuffer& into) const {
  const std::size_t own_cells = record.cells.size() - std::min(record.cells.size(), words_.size());
  const auto write_named = [&](std::span<const Cell> cells, Symbol name) {
    const auto found =
        std::ranges::find_if(cells, [&](const Cell& cell) { return is_set_word(cell) && cell.value.symbol() == name; });
    if (cells.end() - found > 1) write_cell(found[1], into);
  };
  for (const Part& part : parts_) {
    switch (part.kind) {
      case Kind::text: into.append(part.text); break;
      case Kind::match: into.append(matched); break;
      case Kind::group:
        if (part.number < record.groups.size()) write_cell(record.groups[part.number], into);
        break;
      case Kind::cell: {
        std::size_t values = 0;
        for (const Cell& cell : record.cells.first(own_cells)) {
          if (!is_set_word(cell) && values++ == part.number) write_cell(cell, into);
        }
        break;
      }
      case Kind::named_cell: write_named(record.cells, part.name); break;
      case Kind::field: write_named(record.fields, part.name); break;
      case Kind::word:
        if (own_cells + part.number < record.cells.size()) write_cell(record.cells[own_cells + part.number], into);
        break;
    }
  }
}

}  // namespace parse::cli
