#include "engine/query/packing.hpp"

#include <cmath>

#include "engine/query/comparison.hpp"
#include "engine/value/block.hpp"
#include "engine/value/context.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse::query {

void Packer::add_value(const Value& value) {
  if (value.is(Type::string) || value.is(Type::binary)) return add_cell(cell_of(value));
  const Type type = value.type();
  const bool has_members = type == Type::map || type == Type::object;
  if (!has_text(type) && !has_symbol(type) && !is_any_block(type) && !has_members && value.heap_object() != nullptr)
    return add_cell(text_cell(mold(value)));
  add_byte(static_cast<unsigned>(Cell::Kind::value));
  add_byte(static_cast<unsigned>(has_members ? Type::map : type));
  if (has_text(type)) return add_text(value.bytes());
  if (has_symbol(type)) return add_size(value.symbol().spelling);
  if (value.heap_object() == nullptr) {
    add_size(value.first_payload());
    return add_size(value.second_payload());
  }
  const DepthGuard guard("values");
  BudgetVector<Value> members = type == Type::map ? as_map(value).body() : BudgetVector<Value>();
  for (std::size_t slot = 0; type == Type::object && slot < value.context()->symbols.size(); ++slot)
    members.insert(members.end(), {Value::word(value.context()->symbols[slot]), value.context()->values[slot]});
  const std::span<const Value> items = has_members ? members : value.items();
  add_size(items.size());
  for (const Value& item : items) add_value(item);
}

Cell Unpacker::take_cell() {
  const auto kind = static_cast<Cell::Kind>(take_byte());
  return kind == Cell::Kind::value ? value_cell(take_value()) : Cell{kind, take_text(), {}};
}

Value Unpacker::take_value() {
  const auto type = static_cast<Type>(take_byte());
  if (has_text(type)) return Value::string(take_text(), type);
  const std::uint64_t first = take_size();
  if (has_symbol(type)) return Value::word(Symbol::from_spelling(static_cast<std::uint32_t>(first)), type);
  if (!is_any_block(type) && type != Type::map) return Value::immediate(type, first, take_size());
  const DepthGuard guard("values");
  BudgetVector<Value> items;
  while (items.size() < first) items.push_back(value_of(take_cell()));
  return type == Type::map ? make_map(items) : Value::block(std::move(items), type);
}

void Packer::add_row(const Row& row) {
  add_size(4 * row.cells.size() + (row.names.empty() ? 0 : 2) + (row.bare ? 1 : 0));
  for (const Cell& cell : row.cells) add_cell(cell);
  for (const std::string_view name : row.names) add_text(name);
}

Row Unpacker::take_row(BudgetVector<Cell>& cells, BudgetVector<std::string_view>& names) {
  const std::uint64_t shape = take_size();
  cells.resize(shape / 4);
  names.resize((shape & 2U) != 0 ? cells.size() : 0);
  for (Cell& cell : cells) cell = take_cell();
  for (std::string_view& name : names) name = take_text();
  return {.cells = cells, .bare = (shape & 1U) != 0, .names = names};
}

void Packer::add_big_endian(std::uint64_t bits) { store_word(bytes_.extend(sizeof bits), __builtin_bswap64(bits)); }

void Packer::invert_from(std::size_t start) {
  for (char& byte : std::span(bytes_.data() + start, size() - start)) byte = static_cast<char>(~byte);
}

// The nearest float, and where several integers share that, their digits.
void Packer::add_number_key(const Number& number) {
  constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
  const double real = number.approximate();
  const auto bits = std::bit_cast<std::uint64_t>(real);
  add_big_endian(real < 0 ? ~bits : bits | sign);
  if (std::abs(real) < 0x1p53) return;
  const std::size_t start = size();
  const std::string digits = number.spelling();
  add_big_endian(digits.size());
  add_bytes(digits);
  if (real < 0) invert_from(start);
}

// No key is the start of another, so that what follows it cannot change the order.
void Packer::add_text_key(std::string_view text) {
  for (std::size_t zero = 0; (zero = text.find('\0')) != std::string_view::npos; text.remove_prefix(zero + 1)) {
    add_bytes(text.substr(0, zero + 1));
    add_byte(0xFF);
  }
  add_bytes(text);
  add_bytes({"\0\0", 2});
}

bool Packer::add_sort_key(const Cell& cell, Order order) {
  enum Rank : std::uint8_t { numbers, dates, text, missing };
  const std::size_t start = size();
  const Type type = is_view(cell) ? Type::string : cell.value.type();
  const std::optional<Number> number =
      type == Type::time ? Number(as_time(cell.value).seconds()) : number_in_cell(cell);
  if (number ? std::isnan(number->approximate()) : is_missing_cell(cell)) {
    add_byte(missing);
  } else if (number) {
    add_byte(numbers);
    add_number_key(*number);
  } else if (type == Type::date) {
    const Int128 instant = as_date(cell.value).instant() + (Int128{1} << 100U);
    add_byte(dates);
    add_big_endian(static_cast<std::uint64_t>(instant >> 64U));
    add_big_endian(static_cast<std::uint64_t>(instant));
  } else {
    add_byte(text);
    if (type == Type::tuple) {
      add_bytes({std::bit_cast<std::array<char, Tuple::most>>(as_tuple(cell.value).parts).data(), Tuple::most});
    }
    is_view(cell) ? add_text_key(cell.data) : add_text_key(form(cell.value));
  }
  if (order != Order::up) invert_from(order == Order::down ? start : start + 1);
  return number.has_value();
}

}  // namespace parse::query
