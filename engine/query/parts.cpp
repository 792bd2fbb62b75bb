#include "engine/query/parts.hpp"

#include "engine/eval/errors.hpp"
#include "engine/value/binary_number.hpp"
#include "engine/value/block.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"

namespace parse::query {

Cell holding_cell(Value value) {
  Cell cell = cell_of(value);
  cell.value = std::move(value);
  return cell;
}

inline std::size_t Parts::after(std::size_t node) const {
  std::size_t next = node + 1;
  while (is_inside(next, node)) ++next;
  return next;
}

inline std::size_t Parts::first_entry(std::size_t container) const {
  const std::size_t first = container + 1;
  return is_inside(first, container) && kind(first) == PartKind::count ? after(first) : first;
}

template <typename Visit>
void Parts::for_each_member(std::size_t map, const Visit& visit) const {
  for (std::size_t name = first_entry(map); is_inside(name, map);) {
    const std::size_t value = kind(name) == PartKind::flag ? name : after(name);
    if (!is_inside(value, map))
      throw_script_error("invalid-data", "the grammar marks a name in a map, but no value after it");
    visit(Part{name, true}, Part{value});
    name = after(value);
  }
}

[[gnu::flatten]] Parts::Part Parts::member(Part map, std::string_view name) {
  Part found;
  if (!map || kind(map.node) != PartKind::map) return found;
  for_each_member(map.node, [&](Part key, Part value) {
    if (is_as_written(key.node) ? text_in(content(key.node)) == name : decoded_name(key.node).data == name)
      found = value;
  });
  return found;
}

Parts::Part Parts::item(Part list, std::int64_t number) const {
  if (!list || kind(list.node) != PartKind::list) return {};
  if (number < 0) {
    ++number;
    for (std::size_t node = first_entry(list.node); is_inside(node, list.node); node = after(node)) ++number;
  }
  for (std::size_t node = first_entry(list.node); number > 0 && is_inside(node, list.node); node = after(node)) {
    if (--number == 0) return {node};
  }
  return {};
}

void Parts::list_fields(std::vector<Part>& values, std::vector<Part>& names) const {
  values.clear();
  names.clear();
  const bool is_one = !nodes_.empty() && after(0) == nodes_.size();
  if (is_one && kind(0) == PartKind::map) {
    return for_each_member(0, [&](Part name, Part value) {
      names.push_back(name);
      values.push_back(value);
    });
  }
  for (std::size_t node = is_one && kind(0) == PartKind::list ? first_entry(0) : 0; node < nodes_.size();
       node = after(node))
    values.push_back({node});
}

[[gnu::noinline]] Cell Parts::cell(Part part, Purpose purpose) {
  if (!part) return value_cell(Value::none());
  switch (kind(part.node)) {
    case PartKind::map:
    case PartKind::list: return value_cell(nested(part.node, purpose));
    case PartKind::word: return holding_cell(meaning(part.node));
    case PartKind::flag: return part.is_name ? text_of(part.node) : value_cell(Value::logic(true));
    case PartKind::text:
    case PartKind::quoted: return text_of(part.node);
    case PartKind::number:
    case PartKind::count: break;
    case PartKind::member:
    case PartKind::section:
    case PartKind::item:
    case PartKind::element:
      throw_script_error("invalid-data",
                         "the grammar marks a member, section, item or element where only a value can stand");
  }
  Cell digits = text_of(part.node);
  if (purpose == Purpose::passing && is_strict_number(digits.data)) {
    digits.kind = Cell::Kind::numeral;
    return digits;
  }
  const std::optional<Number> number = read_number(digits.data);
  return number ? holding_cell(number->value()) : digits;
}

[[gnu::noinline]] Cell Parts::decoded_name(std::size_t node) {
  // The text of a name holds those of the names inside it, escaped once more, so each level may double it.
  constexpr std::size_t most_nested_names = 8;
  if (open_names_ == most_nested_names)
    throw Error(ErrorKind::limit, "too-long", "keys are nested inside keys more than 8 levels deep");
  const auto close = [](std::size_t* count) { --*count; };
  const std::unique_ptr<std::size_t, decltype(close)> open(&++open_names_, close);
  Cell found = cell({node, true}, Purpose::passing);
  if (found.kind == Cell::Kind::numeral) return holding_cell(Value::string(found.data));
  if (found.kind == Cell::Kind::text) return found;
  const Value value = value_of(found);
  return holding_cell(Value::string(value.is(Type::none) ? "null" : form(value)));
}

// The parts inside a text are replaced by what they stand for.
Cell Parts::text_of(std::size_t node) {
  const Extent extent = content(node);
  if (!is_inside(node + 1, node)) return text_cell(text_in(extent));
  const DepthGuard guard("a value");
  BudgetString text;
  std::size_t done = extent.begin;
  for (std::size_t inner = node + 1; is_inside(inner, node); inner = after(inner)) {
    text += text_in({done, std::clamp<std::size_t>(nodes_[inner].start, done, extent.end)});
    const Cell replacement = cell({inner}, Purpose::passing);
    is_view(replacement) ? text += replacement.data : text += text_to_insert(replacement.value);
    done = std::clamp<std::size_t>(nodes_[inner].end, done, extent.end);
  }
  return holding_cell(Value::string(text += text_in({done, extent.end})));
}

Value Parts::nested(std::size_t node, Purpose purpose) {
  const DepthGuard guard("a value");
  const auto value = [&](Part part) { return value_of(cell(part, purpose)); };
  if (kind(node) == PartKind::list) {
    BudgetVector<Value> items;
    for (std::size_t inner = first_entry(node); is_inside(inner, node); inner = after(inner))
      items.push_back(value({inner}));
    return Value::block(std::move(items));
  }
  Value map = make_map();
  for_each_member(
      node, [&](Part name, Part member) { as_map(map).put(value_of(this->name(name.node)), value(member), true); });
  return map;
}

// Escapes are few and short, so a function is seldom called twice for one.
Value Parts::meaning(std::size_t node) {
  constexpr std::size_t most_readings = 4096;
  constexpr std::size_t longest_remembered = 64;
  const std::uint32_t label = nodes_[node].label;
  const Value& word = words_[label - static_cast<std::uint32_t>(PartKind::word)];
  if (!word.is(Type::word)) return word;
  Value held = runtime_.slot(word);
  if (held.is(Type::unset)) return number_at_end(word, text_in(content(node)));
  if (!is_any_function(held.type())) return held;
  const std::string_view text = text_in(content(node));
  readings_.resize(most_readings);
  Reading& reading = readings_[std::hash<std::string_view>()(text) % most_readings];
  if (reading.label == label && reading.input == input_ && reading.text == text) return reading.value;
  const Value argument = Value::string(text, is_binary_ ? Type::binary : Type::string);
  Value value = runtime_.call(held, {&argument, 1});
  const std::size_t size = has_text(value.type()) ? value.bytes().size() : 0;
  if (std::max(text.size(), size) <= longest_remembered) reading = {label, input_, std::string(text), value};
  return value;
}

Value Parts::number_at_end(const Value& word, std::string_view bytes) {
  const NumberForm* form = number_form_named(word.symbol());
  if (form == nullptr) throw_no_value(runtime_, word);
  if (form->kind != NumberForm::Kind::varint) bytes.remove_prefix(bytes.size() - std::min(bytes.size(), form->size));
  if (form->size_in(bytes) != bytes.size())
    throw_script_error("invalid-data", "the grammar marks a part as " + describe(word) + ", but it is none");
  return form->read(bytes);
}

}  // namespace parse::query
