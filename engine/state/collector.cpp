#include "engine/state/collector.hpp"

#include "engine/value/mold.hpp"

namespace parse {
namespace {

// Beyond this, rows go out whatever code may still do to them, so that memory does not grow with their number.
constexpr std::size_t most_held_rows = 10'000;

bool is_empty_value(const Value& value) {
  if (has_text(value.type())) return byte_offset(value) == value.text().size();
  return is_any_block(value.type()) ? value.items().empty() : value.is(Type::none) || value.is(Type::unset);
}

// `into` inserts at the buffer's index and moves past what it put there; `after` appends.
void insert_bytes(Value& buffer, CollectMode mode, std::string_view bytes) {
  Text& text = buffer.text();
  const std::size_t offset = mode == CollectMode::after ? text.size() : byte_offset(buffer);
  text.splice(offset, 0, bytes);
  if (mode == CollectMode::into) buffer.set_index(Subject(buffer).mark(offset + bytes.size()).index());
}

void insert_value(Value& buffer, CollectMode mode, const Value& value) {
  if (has_text(buffer.type())) {
    return insert_bytes(buffer, mode, buffer.is(Type::binary) ? bytes_to_insert(value) : text_to_insert(value));
  }
  Block& block = buffer.as_block();
  const std::size_t size = block.items.size();
  const std::size_t index = mode == CollectMode::after ? size : std::min(buffer.index(), size);
  block.splice(index, index, {&value, 1});
  buffer.set_index(index + 1);
}

}  // namespace

void view_as_cell(Cell& cell, const Subject& subject, std::size_t begin, std::size_t end) {
  Text* text = subject.text();
  if (text != nullptr && text->borrowed()) {
    cell.kind = subject.binary() ? Cell::Kind::bytes : Cell::Kind::text;
    cell.data = text->range(begin, end);
  } else {
    cell.kind = Cell::Kind::value;
    cell.value = text == nullptr && end == begin + 1 ? subject.element(begin) : subject.slice(begin, end);
  }
}

Collector::Collector(Runtime& runtime, const Settings& settings, const Survey& survey, const Input& input, Memos& memos,
                     const Replay* replay)
    : runtime_(runtime),
      input_(input),
      memos_(memos),
      replay_(replay),
      result_(settings.mode == Mode::call ? Result::block
              : settings.gives_rows()     ? Result::row
                                          : Result::stream),
      view_kind_(settings.input == InputKind::binary ? Cell::Kind::bytes : Cell::Kind::text),
      discards_(!settings.wants_cells()),
      scans_(settings.scans()),
      keeps_elements_(settings.keeps_elements),
      holds_rows_(survey.prints),
      outer_collect_is_row_(survey.is_one_collect) {}

void Collector::reset_levels() {
  levels_.clear();
  block_ = Value();
  held_.clear();
  if (result_ == Result::row) levels_.push_back({discards_ ? Kind::nowhere : Kind::cells, true, true, {}, {}});
}

void Collector::send_held(std::size_t most_left) {
  const auto is_settled = [&](const Value& value) {
    return !holds_rows_ && (value.heap_object() == nullptr || !value.heap_object()->shared());
  };
  for (; !held_.empty() && (held_.size() > most_left || is_settled(held_.front().first)); held_.pop_front()) {
    const auto& [value, extent] = held_.front();
    sink_->row({.cells = cells_of(value), .bare = !value.is(Type::block), .offset = extent.begin, .end = extent.end});
  }
}

void Collector::stream(const Row& row) {
  send_held(most_held_rows);
  if (held_.empty() && !holds_rows_ && (!row.bare || row.cells.front().value.heap_object() == nullptr))
    return sink_->row(row);
  held_.emplace_back(value_of(row), Extent{row.offset, row.end});
}

// A `collect` that follows the first one, outside it, adds a block to the first one's.
Collector::Level Collector::result_level() {
  const bool first = !std::exchange(collected_, true);
  if (result_ == Result::row && first && outer_collect_is_row_) return levels_.back();
  const bool is_root = first && result_ != Result::row;
  if (discards_) return {Kind::nowhere, true, is_root, {}, {}};
  if (result_ == Result::stream && (levels_.empty() || levels_.back().kind == Kind::stream)) {
    cells_.clear();
    return {is_root ? Kind::stream : Kind::cells, true, is_root, {}, {}};
  }
  Value block = Value::block();
  if (is_root) block_ = block;
  return {Kind::block, true, is_root, {}, std::move(block)};
}

Value Collector::checked_buffer(const Value& word) {
  const Subject& subject = input_.subject;
  Value buffer = runtime_.slot(word);
  if (!is_series(buffer.type())) throw_bad_buffer(word, "it does not hold a series");
  if (buffer.heap_object() == subject.series().heap_object()) throw_bad_buffer(word, "it is the input");
  const bool suits =
      buffer.is(Type::binary) ? subject.binary() : is_any_block(buffer.type()) || subject.text() != nullptr;
  if (!suits) throw_bad_buffer(word, "its type does not suit the input");
  return buffer;
}

void Collector::begin_keeping(std::size_t start) {
  is_fresh_ = false;
  const auto outer = input_.outer_subjects();
  offset_ = outer.empty() ? input_.original_offset(start) : outer.front().second;
}

void Collector::open(const CollectHead& head) {
  begin_keeping(input_.position);
  if (head.mode == CollectMode::result && (levels_.empty() || levels_.back().for_result)) {
    levels_.push_back(result_level());
    levels_.back().offset = offset_;
  } else if (is_replayed()) {
    levels_.push_back({Kind::nowhere, false, false, {}, {}});
  } else if (head.mode == CollectMode::into || head.mode == CollectMode::after) {
    levels_.push_back({Kind::buffer, false, false, head, checked_buffer(head.word)});
  } else {
    levels_.push_back({Kind::block, false, false, head, Value::block()});
  }
  if (fills_word()) memos_.note_change();
  if (!is_idle()) ++memos_.effects;
}

void Collector::close() {
  if (fills_word()) memos_.note_change();
  Level level = std::move(levels_.back());
  levels_.pop_back();
  if (level.head.mode == CollectMode::set) runtime_.slot(level.head.word) = std::move(level.series);
  if (level.head.mode != CollectMode::result || level.is_root) return;
  passed_keep_ = passed_keep_ || level.for_result;
  if (level.kind == Kind::cells) {
    stream({.cells = cells_.all(), .offset = level.offset, .end = input_.original_offset(input_.position)});
  } else if (level.kind == Kind::block && levels_.empty()) {
    block_.as_block().items.push_back(std::move(level.series));
  } else if (level.kind == Kind::block) {
    add(levels_.back(), std::move(level.series));
  }
}

void Collector::mute() {
  is_fresh_ = false;
  levels_.push_back({Kind::muted, false, false, {}, {}});
}

// An attempt that is abandoned leaves its `collect`s open.
void Collector::unmute() {
  while (levels_.back().kind != Kind::muted) levels_.pop_back();
  levels_.pop_back();
}

void Collector::keep_name(const Value& name) {
  if (is_idle()) return;
  const bool kept_before = kept_something_;
  keep_value(levels_.back().kind == Kind::cells ? Value::word(name.symbol(), Type::set_word) : name, false,
             input_.position);
  kept_something_ = kept_before;
  named_at_ = memos_.effects;
}

void Collector::note_kept(bool empty) {
  if (!levels_.back().for_result) return;
  passed_keep_ = true;
  kept_something_ = kept_something_ || !empty;
}

void Collector::add(Level& level, Value value) {
  value.set(Value::new_line, false);
  switch (level.kind) {
    case Kind::nowhere:
    case Kind::muted: return;
    case Kind::stream: {
      const Cell cell{Cell::Kind::value, {}, std::move(value)};
      return stream({{&cell, 1}, true, offset_});
    }
    case Kind::cells: {
      Cell& cell = cells_.add();
      cell.kind = Cell::Kind::value;
      cell.value = std::move(value);
      return;
    }
    case Kind::block: return level.series.as_block().items.push_back(std::move(value));
    case Kind::buffer: ++runtime_.changes; return insert_value(level.series, level.head.mode, value);
  }
}

void Collector::add_matched(std::size_t begin, std::size_t end) {
  const Subject& subject = input_.subject;
  Level& level = levels_.back();
  if (level.kind == Kind::buffer && has_text(level.series.type()) &&
      level.series.is(Type::binary) == subject.binary()) {
    return insert_bytes(level.series, level.head.mode, subject.text()->range(begin, end));
  }
  const bool views = subject.text() != nullptr;
  if (views && level.kind == Kind::cells) return view_as_cell(cells_.add(), subject, begin, end);
  if (!views || level.kind != Kind::stream) return add(level, subject.slice(begin, end));
  Cell cell;
  view_as_cell(cell, subject, begin, end);
  stream({{&cell, 1}, true, offset_});
}

void Collector::keep_slowly(std::size_t start, KeepForm form) {
  if (is_idle()) return;
  start = std::min(start, input_.position);
  const bool is_named = named_at_ == ++memos_.effects - 1 && named_at_ > 0;
  if (is_named && start == input_.position) form = KeepForm::series;
  begin_keeping(start);
  keep_matched(start, input_.position, form);
}

void Collector::keep_matched(std::size_t begin, std::size_t end, KeepForm form) {
  const Subject& subject = input_.subject;
  note_kept(begin == end);
  Level& level = levels_.back();
  if (level.kind == Kind::nowhere || level.kind == Kind::muted) return;
  if (form == KeepForm::each) {
    for (std::size_t next = begin; next < end; begin = next) {
      next = subject.next(begin);
      keep_matched(begin, next, KeepForm::natural);
    }
    return;
  }
  const bool in_row = level.is_root && result_ == Result::row;
  if (form == KeepForm::natural && begin == end && !in_row) return;
  const bool as_element = subject.text() == nullptr || !level.for_result || (keeps_elements_ && !in_row);
  if (form == KeepForm::natural && as_element && begin < end && subject.next(begin) == end) {
    return add(level, subject.element(begin));
  }
  add_matched(begin, end);
}

void Collector::keep_value_slowly(const Value& value, bool pick, std::size_t start) {
  if (!is_idle()) ++memos_.effects;
  begin_keeping(start);
  note_kept(is_empty_value(value));
  if (!pick || !is_any_list(value.type())) return add(levels_.back(), value);
  const std::span<const Value> items = value.items();
  for (Value& item : BudgetVector<Value>(items.begin(), items.end())) add(levels_.back(), std::move(item));
}

void Collector::keep_constant_slowly(const Value& value) {
  if (levels_.back().kind != Kind::cells || !has_text(value.type())) {
    // A value that nothing else holds is not held back.
    const bool is_row = levels_.back().kind == Kind::stream && has_text(value.type());
    return keep_value(is_row ? Value::string(value.bytes(), value.type()) : value, false, input_.position);
  }
  note_cell(!value.bytes().empty());
  cells_.add_view(value.is(Type::binary) ? Cell::Kind::bytes : Cell::Kind::text, value.bytes().data(),
                  value.bytes().size());
}

}  // namespace parse
