// A Red value in 24 bytes: a type, where it was read, and two words of payload. Series are shared by reference.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "engine/value/heap.hpp"
#include "engine/value/memory.hpp"
#include "engine/value/source.hpp"
#include "engine/value/symbol.hpp"
#include "engine/value/type.hpp"

namespace parse {

class Block;
class CharSet;
class Context;
class Text;

class Value {
 public:
  enum Flag : std::uint8_t {
    new_line = 2,   // starts a line in its block
    hidden = 4,     // a word whose rule makes no node in a parse tree; a number that stands for a pattern
    rule_name = 8,  // a word that names a rule even if it is spelled like a keyword
    added = 16,     // the value that an added word starts with; see core_words.hpp
    numeral = 32,   // a string that stands for the number which it spells; see number.hpp
  };

  Value() = default;  // unset
  Value(const Value& other) : cell_(other.cell_) {
    if (counted()) cell_.object->retain();
  }
  Value(Value&& other) noexcept : cell_(other.cell_) { other.cell_.clear(); }
  Value& operator=(const Value& other) { return *this = Value(other); }
  Value& operator=(Value&& other) noexcept {
    Value taken(std::move(other));
    const Value old(std::move(*this));
    cell_ = taken.cell_;
    taken.cell_.clear();
    return *this;
  }
  ~Value() {
    if (counted()) cell_.object->release();
  }

  static Value none() { return immediate(Type::none, 0); }
  static Value logic(bool truth) { return immediate(Type::logic, truth ? 1 : 0); }
  static Value integer(std::int64_t number) { return immediate(Type::integer, static_cast<std::uint64_t>(number)); }
  static Value floating(double number, Type type = Type::floating) {
    return immediate(type, std::bit_cast<std::uint64_t>(number));
  }
  static Value character(char32_t code) { return immediate(Type::character, code); }
  static Value datatype(Type type) { return immediate(Type::datatype, static_cast<std::uint64_t>(type)); }
  static Value typeset(Typeset types) { return immediate(Type::typeset, types.bits); }
  // A word without a context is global.
  static Value word(Symbol symbol, Type type = Type::word) {
    return immediate(type, 0, std::bit_cast<std::uint64_t>(symbol));
  }
  static Value string(std::string_view utf8, Type type = Type::string);
  static Value binary(std::string_view bytes) { return string(bytes, Type::binary); }
  static Value block(BudgetVector<Value> items = {}, Type type = Type::block);
  static Value bitset(CharSet set);

  // For the types whose layout another header defines (scalars.hpp, map.hpp, functions).
  static Value immediate(Type type, std::uint64_t first, std::uint64_t second = 0) {
    Value value;
    value.cell_.head = static_cast<std::uint64_t>(type);
    value.cell_.first = first;
    value.cell_.second = second;
    return value;
  }
  static Value holding(Type type, HeapObject& object, std::size_t index = 0) {
    Value value = immediate(type, 0, index);
    value.cell_.object = &object;
    value.cell_.head |= std::uint64_t{counted_flag} << flags_shift;
    object.retain();
    return value;
  }
  std::uint64_t first_payload() const { return cell_.first; }
  std::uint64_t second_payload() const { return cell_.second; }
  HeapObject* heap_object() const { return counted() ? cell_.object : nullptr; }
  // The same value in all but its object, which it must have.
  Value with_object(HeapObject& object) const {
    Value value = holding(type(), object, cell_.second);
    value.cell_.head = cell_.head;
    return value;
  }
  void visit_reference(ReferenceVisitor& visitor) const {
    if (counted()) visitor.visit(*cell_.object);
  }

  Type type() const { return static_cast<Type>(cell_.head); }
  bool is(Type wanted) const { return type() == wanted; }
  bool truthy() const { return !is(Type::none) && !(is(Type::logic) && cell_.first == 0); }
  // The same payload under another type of the same family.
  Value as_type(Type type) const {
    Value value = *this;
    value.set_field(0, static_cast<std::uint8_t>(type));
    return value;
  }

  bool as_logic() const { return cell_.first != 0; }
  std::int64_t as_integer() const { return static_cast<std::int64_t>(cell_.first); }
  void replace_integer(std::int64_t number) { cell_.first = static_cast<std::uint64_t>(number); }  // of an integer
  double as_floating() const { return std::bit_cast<double>(cell_.first); }
  char32_t as_character() const { return static_cast<char32_t>(cell_.first); }
  Type as_datatype() const { return static_cast<Type>(cell_.first); }
  Typeset as_typeset() const { return {cell_.first}; }
  CharSet& as_char_set() const;

  Symbol symbol() const { return std::bit_cast<Symbol>(cell_.second); }
  Context* context() const;  // of a word or an object; defined in context.hpp
  std::size_t slot() const { return field<std::uint16_t>(slot_shift); }
  Value bound_to(Context& context, std::size_t slot) const;

  // The index of a series counts elements from 0 (characters, in a string) and may lie beyond the tail.
  std::size_t index() const { return cell_.second; }
  void set_index(std::size_t index) { cell_.second = index; }
  Value at(std::size_t index) const {
    Value value = *this;
    value.set_index(index);
    return value;
  }
  Text& text() const;  // defined in text.hpp
  // The bytes from the index to the tail. Valid until the text is changed or viewed from an earlier place.
  std::string_view bytes() const;
  Block& as_block() const;  // this and `items` are defined in block.hpp
  std::span<const Value> items() const;

  SourceLocation location() const { return {field<std::uint32_t>(location_shift)}; }
  void set_location(SourceLocation location) { set_field(location_shift, location.number); }
  bool has(Flag flag) const { return (flags() & flag) != 0; }
  void set(Flag flag, bool on = true) {
    set_field(flags_shift, static_cast<std::uint8_t>(on ? flags() | flag : flags() & ~flag));
  }

 private:
  static constexpr std::uint8_t counted_flag = 1;
  static constexpr unsigned flags_shift = 8;
  static constexpr unsigned slot_shift = 16;
  static constexpr unsigned location_shift = 32;

  // Written and copied only in whole words, one at a time. A value is often copied just after it is made, and a load
  // that spans several recent stores stalls the processor.
  struct Cell {
    Cell() = default;
    Cell(const Cell& other) { *this = other; }
    Cell& operator=(const Cell& other) {
      std::uint64_t middle = other.first;
      asm("" : "+r"(middle));  // keeps the compiler from joining the loads into a vector
      head = other.head;
      first = middle;
      second = other.second;
      return *this;
    }
    void clear() { head = first = second = 0; }

    std::uint64_t head = 0;  // from the lowest bits: type, flags, slot, location
    union {
      std::uint64_t first = 0;
      HeapObject* object;
    };
    std::uint64_t second = 0;
  };

  template <typename Field>
  Field field(unsigned shift) const {
    return static_cast<Field>(cell_.head >> shift);
  }
  template <typename Field>
  void set_field(unsigned shift, Field bits) {
    cell_.head ^= static_cast<std::uint64_t>(field<Field>(shift) ^ bits) << shift;
  }
  std::uint8_t flags() const { return field<std::uint8_t>(flags_shift); }
  bool counted() const { return (flags() & counted_flag) != 0; }

  Cell cell_;
};

// Whether two values are the same scalar, the same word, or the same place in the same series.
inline bool identical(const Value& left, const Value& right) {
  return left.type() == right.type() && left.first_payload() == right.first_payload() &&
         left.second_payload() == right.second_payload();
}

// Whether the value is a word of this type and, in any case, this name.
inline bool is_named(const Value& value, std::string_view name, Type type = Type::word) {
  return value.is(type) && value.symbol() == Symbol::intern(name);
}

}  // namespace parse
