#include "engine/query/record.hpp"

#include <algorithm>

#include "engine/eval/errors.hpp"
#include "engine/eval/path.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/digits.hpp"
#include "engine/value/map.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text.hpp"

namespace parse::query {
namespace {

using Numbered = Layout::Numbered;

Cell no_cell() { return value_cell(Value::none()); }

// What `set` took from text is text too.
Cell field_cell(const Cell& cell) {
  if (is_view(cell)) return cell;
  return holding_cell(cell.value.is(Type::character) ? Value::string(form(cell.value)) : cell.value);
}

const Cell* after_name(std::span<const Cell> cells, Symbol name) {
  for (std::size_t index = 0; index + 1 < cells.size(); ++index) {
    if (is_set_word(cells[index]) && cells[index].value.symbol() == name) return &cells[index + 1];
  }
  return nullptr;
}

std::string_view name_of_step(const Value& step) { return step.is(Type::word) ? step.symbol().name() : step.bytes(); }

}  // namespace

std::string_view trimmed_name(std::string_view name) {
  name.remove_prefix(std::min(name.find_first_not_of(' '), name.size()));
  return name.substr(0, name.find_last_not_of(' ') + 1);
}

std::size_t find_name(std::span<const std::string> names, std::string_view name) {
  auto found = std::ranges::find(names, name);
  if (found == names.end())
    found =
        std::ranges::find_if(names, [&](const std::string& each) { return equal_caseless(trimmed_name(each), name); });
  return static_cast<std::size_t>(found - names.begin());
}

Value part_of_value(Runtime& runtime, const Value& whole, const Value& step) {
  if (is_missing(whole)) return Value::none();
  if (whole.is(Type::map) && (step.is(Type::word) || step.is(Type::string))) {
    if (const Value* member = as_map(whole).find_string(name_of_step(step), true)) return *member;
  }
  const std::optional<Value> part = whole.is(Type::string) ? std::nullopt : part_at(runtime, whole, step, true);
  if (part) return *part;
  throw_script_error("invalid-path",
                     describe(whole) + " has no part " + describe(step) + "; to divide, put spaces around /");
}

std::optional<std::string_view> Record::as_read() const {
  if (layout_.is_in_lines) return part_of_text(match_->subject);
  std::string_view text = whole();
  if (text.ends_with('\n')) text.remove_suffix(text.ends_with("\r\n") ? 2 : 1);
  return layout_.is_binary || text.empty() ? std::nullopt : std::optional(text);
}

std::size_t Record::count_fields() {
  if (layout_.numbered == Numbered::cuts) return cutter_.fields(no_match).size();
  if (layout_.numbered != Numbered::parts) return row().cells.size();
  parts_.list_fields(value_parts_, name_parts_);
  return value_parts_.size();
}

Cell Record::get(Field& field, Purpose purpose) {
  field.was_read = true;
  switch (field.kind) {
    case Field::Kind::numbered: return numbered(field, purpose);
    case Field::Kind::named: return field.number > 0 ? numbered(field, purpose) : named(field, purpose);
    case Field::Kind::whole:
      if (layout_.holds_values && (!is_nested() || !field.steps.empty())) return follow(field, parts_.root(), purpose);
      return follow(field, whole_cell());
    case Field::Kind::count: return value_cell(Value::integer(static_cast<std::int64_t>(size())));
    case Field::Kind::line_number: return value_cell(Value::integer(static_cast<std::int64_t>(line_at(offset()))));
    case Field::Kind::file_name: return text_cell(file_name);
    case Field::Kind::cell: break;
  }
  return no_cell();
}

// A row that code has put together has no text of its own.
Cell Record::whole_cell() {
  if (!whole().empty() || layout_.numbered != Numbered::cells) return span_cell(whole());
  BudgetString joined;
  for (const Cell& cell : row().cells) {
    if (&cell != cells_.data()) joined += ' ';
    if (cell.kind == Cell::Kind::text) {
      joined += cell.data;
    } else if (const Value value = value_of(cell); !is_missing(value)) {
      joined += form(value);
    }
  }
  return holding_cell(Value::string(joined));
}

Value Record::value_of_field(const Value& key) {
  Field field{.kind = Field::Kind::numbered};
  if (key.is(Type::integer)) {
    field.number = key.as_integer();
  } else if (const std::size_t column = find_name(header_, key.bytes()); column < header_.size()) {
    field.number = static_cast<std::int64_t>(column) + 1;
  } else if (const std::optional<std::int64_t> number = parse_integer(key.bytes());
             number && layout_.numbered != Numbered::parts) {
    field.number = *number;
  } else {
    field = {.kind = Field::Kind::named, .name = std::string(key.bytes())};
    const std::size_t known = find_name(layout_.names, field.name);
    if (known == layout_.names.size() && layout_.certainty == Layout::Certainty::closed)
      throw_script_error("invalid-arg", "no record has the field " + describe(key));
    field.symbol = Symbol::intern(layout_.numbered == Numbered::parts ? "" : field.name);
  }
  if (field.kind == Field::Kind::numbered && field.number == 0) field.kind = Field::Kind::whole;
  return value_of(get(field, Purpose::code));
}

Cell Record::numbered(Field& field, Purpose purpose) {
  // An index before the first wraps around, to one beyond any.
  const std::size_t index = static_cast<std::size_t>(field.number) + (field.number < 0 ? size() : no_match);
  if (layout_.numbered == Numbered::cuts) {
    const std::span<const std::string_view> cuts = cutter_.fields(index + 1);
    return index < cuts.size() ? follow(field, text_cell(cuts[index])) : no_cell();
  }
  if (layout_.numbered == Numbered::parts)
    return index < size() ? follow(field, value_parts_[index], purpose) : no_cell();
  const std::span<const Cell> cells = has_plain_cells() ? match_->cells : row().cells;
  return index < cells.size() ? follow(field, cells[index]) : no_cell();
}

Cell Record::named(Field& field, Purpose purpose) {
  for (const std::span<const Cell> cells :
       {layout_.names_cells ? match_->cells : std::span<const Cell>(), match_->fields}) {
    if (const Cell* cell = after_name(cells, field.symbol)) return follow(field, *cell);
  }
  if (match_->nodes.empty()) return no_cell();
  if (layout_.numbered != Numbered::rule_nodes) {
    Parts::Part member = field.spelling.empty() ? Parts::Part() : parts_.member(parts_.root(), field.spelling);
    if (!member) member = parts_.member(parts_.root(), field.name);
    return follow(field, member, purpose);
  }
  const auto node = std::ranges::find(match_->nodes, field.symbol.spelling, &TreeNode::label);
  return node != match_->nodes.end() ? follow(field, rule_node_cell(*node)) : no_cell();
}

Cell Record::rule_node_cell(const TreeNode& node) const {
  return span_cell(part_of_text({match_->subject.begin + node.start, match_->subject.begin + node.end}));
}

Cell Record::follow(Field& field, const Cell& cell) {
  field.was_found = true;
  if (field.steps.empty()) return field_cell(cell);
  Value value = value_of(cell);
  for (const Value& step : field.steps) value = part_of_value(runtime_, value, step);
  return holding_cell(std::move(value));
}

Cell Record::follow(Field& field, Parts::Part part, Purpose purpose) {
  for (const Value& step : field.steps)
    part = step.is(Type::integer) ? parts_.item(part, step.as_integer()) : parts_.member(part, name_of_step(step));
  if (part) field.was_found = true;
  return parts_.cell(part, purpose);
}

Row Record::row() {
  if (!std::exchange(is_listed_, true)) list();
  return {.cells = cells_, .offset = offset(), .names = names_};
}

void Record::list_cells(std::span<const Cell> cells) {
  for (const Cell& cell : cells) {
    if (!is_set_word(cell)) {
      cells_.push_back(field_cell(cell));
    } else {
      names_.resize(cells_.size());
      names_.push_back(cell.value.symbol().name());
    }
  }
}

void Record::list() {
  cells_.clear();
  names_.clear();
  switch (layout_.numbered) {
    case Numbered::cuts:
      for (const std::string_view cut : cutter_.fields(no_match)) cells_.push_back(text_cell(cut));
      break;
    case Numbered::cells: list_cells(match_->cells); break;
    case Numbered::groups: list_cells(match_->groups); break;
    case Numbered::words: list_cells(match_->fields); break;
    case Numbered::rule_nodes:
      for (const TreeNode& node : match_->nodes) {
        if (node.level == 1) cells_.push_back(rule_node_cell(node));
      }
      break;
    case Numbered::parts:
      parts_.list_fields(value_parts_, name_parts_);
      name_cells_.clear();
      for (const Parts::Part value : value_parts_) cells_.push_back(parts_.cell(value, Purpose::passing));
      for (const Parts::Part name : name_parts_)
        names_.push_back(name_cells_.emplace_back(parts_.name(name.node)).data);
      break;
  }
  if (!header_.empty()) names_.assign(header_.begin(), header_.end());
  if (!names_.empty()) names_.resize(cells_.size());
}

}  // namespace parse::query
