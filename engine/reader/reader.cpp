// Blocks, parens, maps and paths. The open ones stand on a stack of the reader's own, so nesting costs no recursion.
#include "engine/reader/reader.hpp"

#include <iterator>

#include "engine/reader/atoms.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/map.hpp"
#include "engine/value/typesets.hpp"

namespace parse {
namespace {

class StructureReader {
 public:
  StructureReader(std::string_view text, SourceLocation start, bool is_query = false)
      : cursor_{text, 0, start}, is_query_(is_query) {}

  std::size_t offset() const { return cursor_.offset; }
  BudgetVector<Value>& values() { return values_; }

  Value read_block() {
    while (read_value()) {
    }
    Value block = Value::block(std::move(values_));
    block.set_location(cursor_.start);
    return block;
  }

  // Adds one whole value to `values`, unless the text has none left.
  bool read_value() {
    do {
      const bool new_line = cursor_.skip_space();
      if (cursor_.at_end()) {
        if (open_.empty()) return false;
        fail_unclosed(open_.back());
      }
      read_token({cursor_.offset, new_line});
      while (in_path()) continue_path();
    } while (!open_.empty());
    return true;
  }

 private:
  struct Start {
    std::size_t offset;
    bool new_line = false;
  };

  struct Open {
    Type type;
    Start start;
    std::size_t first_item;  // in `values_`
    char closer = ']';
  };

  bool in_path() const { return !open_.empty() && is_any_path(open_.back().type); }

  void add(Value value, Start start) {
    value.set_location(cursor_.start.plus(start.offset));
    value.set(Value::new_line, start.new_line);
    values_.push_back(std::move(value));
  }

  void read_token(Start start) {
    switch (cursor_.peek()) {
      case '[': return open_bracket(Type::block, start);
      case '(': return open_bracket(Type::paren, start);
      case ']':
      case ')': return close_bracket();
      default: break;
    }
    if (cursor_.peek() == '#' && (cursor_.peek(1) == '[' || cursor_.peek(1) == '(')) {
      if (auto value = reader::read_construction(cursor_)) return add(std::move(*value), start);
      return open_bracket(Type::map, start);
    }
    Value atom = is_query_ ? reader::read_query_atom(cursor_) : reader::read_atom(cursor_);
    if (!is_any_word(atom.type()) || cursor_.peek() != '/') return add(std::move(atom), start);
    const Type type = atom.is(Type::get_word) ? Type::get_path : atom.is(Type::lit_word) ? Type::lit_path : Type::path;
    open_.push_back({type, start, values_.size()});
    add(atom.as_type(Type::word), {start.offset});
  }

  // After an item of a path.
  void continue_path() {
    if (cursor_.take('/')) {
      const Start start{cursor_.offset};
      if (cursor_.peek() == '(') return open_bracket(Type::paren, start);
      return add(reader::read_path_item(cursor_), start);
    }
    Open& path = open_.back();
    if (path.type == Type::path && cursor_.take(':')) path.type = Type::set_path;
    if (!reader::at_boundary(cursor_)) cursor_.fail_invalid(path.start.offset, "path");
    close();
  }

  void open_bracket(Type type, Start start) {
    try {
      if (brackets_ >= max_depth()) throw_too_deep("brackets", cursor_.start.plus(start.offset));
    } catch (const Error& error) {
      throw ReadError(error, start.offset);
    }
    ++brackets_;
    if (type == Type::map) ++cursor_.offset;
    open_.push_back({type, start, values_.size(), cursor_.peek() == '(' ? ')' : ']'});
    ++cursor_.offset;
  }

  void close_bracket() {
    const std::string closer(1, cursor_.peek());
    if (open_.empty()) {
      cursor_.fail(cursor_.offset, "missing",
                   "missing " + std::string(closer == ")" ? "(" : "[") + " before this " + closer);
    }
    const char expected = open_.back().closer;
    if (!cursor_.take(expected)) {
      cursor_.fail(cursor_.offset, "missing", "missing " + std::string(1, expected) + " before this " + closer);
    }
    --brackets_;
    close();
  }

  void close() {
    const Open closed = open_.back();
    open_.pop_back();
    const auto first = values_.begin() + static_cast<std::ptrdiff_t>(closed.first_item);
    Value value =
        closed.type == Type::map
            ? map_of({first, values_.end()}, closed.start)
            : Value::block({std::make_move_iterator(first), std::make_move_iterator(values_.end())}, closed.type);
    values_.erase(first, values_.end());
    add(std::move(value), closed.start);
  }

  Value map_of(std::span<const Value> keys_and_values, Start start) const {
    try {
      return make_map(keys_and_values);
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw;
      cursor_.fail(start.offset, "invalid", error.what());
    }
  }

  [[noreturn]] void fail_unclosed(const Open& open) const {
    cursor_.fail_unclosed(open.start.offset, std::string(1, open.closer), type_noun(open.type));
  }

  reader::Cursor cursor_;
  bool is_query_;
  BudgetVector<Value> values_;  // the finished values, then the items of each open one
  BudgetVector<Open> open_;
  std::size_t brackets_ = 0;
};

}  // namespace

Value read_all(std::string_view text, SourceLocation start) { return StructureReader(text, start).read_block(); }
Value read_query(const Source& source) { return StructureReader(source.text, source.start, true).read_block(); }

std::optional<ReadValue> read_first(std::string_view text) {
  StructureReader structure(text, {});
  if (!structure.read_value()) return std::nullopt;
  return ReadValue{std::move(structure.values().front()), structure.offset()};
}

}  // namespace parse
