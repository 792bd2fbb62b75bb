// One record, whatever made it, as fields that are found only when they are read.
#pragma once

#include <functional>

#include "engine/query/cutter.hpp"
#include "engine/query/parts.hpp"
#include "engine/query/request.hpp"

namespace parse::query {

// Something that a query reads.
struct Field {
  enum class Kind : std::uint8_t { whole, numbered, named, count, line_number, file_name, cell };

  Kind kind = Kind::whole;
  // Of a field from 1, or backwards from -1; of a cell from 0. Under a header a named field has one too, or else 0.
  std::int64_t number = 0;
  std::string name = {};
  std::string spelling = {};  // if the query has the name in another case, which a record may have too
  Symbol symbol = {};
  std::vector<Value> steps = {};  // of a path into it
  std::string label = {};         // as it was written

  bool was_read = false;
  bool was_found = false;
};

std::string_view trimmed_name(std::string_view name);
// The place of a name, exactly if it is there, or else without regard to case and the spaces around it. The number of
// names if it is not among them.
std::size_t find_name(std::span<const std::string> names, std::string_view name);

// One step of a path. What is missing has parts that are none; throws Error for a value that can have no such part.
Value part_of_value(Runtime& runtime, const Value& whole, const Value& step);

class Record {
 public:
  Record(Runtime& runtime, const Layout& layout)
      : runtime_(runtime),
        layout_(layout),
        cutter_(layout.separator, layout.has_long_lines),
        parts_(runtime, layout.is_binary) {}

  // Text that is cut at blanks often has some in its last column.
  void set_header(std::span<const std::string> names) {
    header_ = names;
    if (layout_.cuts_at_blanks()) cutter_.limit_fields(names.size());
  }
  bool has_first_header() const { return layout_.has_header && header_.data() == layout_.names.data(); }
  // The text in which the offsets of matches count.
  void set_text(std::string_view text) {
    text_ = text;
    cutter_.set_text(text);
    parts_.forget_readings();
  }
  // The match must last until the next call.
  void reset(const MatchRecord& match) {
    match_ = &match;
    is_listed_ = false;
    if (layout_.numbered == Layout::Numbered::cuts) cutter_.set_line(match.subject);
    if (layout_.numbered == Layout::Numbered::parts || !match.nodes.empty())
      parts_.reset(part_of_text(match.subject), match.nodes, match.part_words);
  }

  std::size_t offset() const { return match_->extent.begin; }
  std::string_view whole() const {
    return part_of_text(layout_.numbered == Layout::Numbered::cuts ? match_->subject : match_->extent);
  }
  // Nothing if it is no stretch of text.
  std::optional<std::string_view> as_read() const;

  // Of a record that is a value in a document.
  Cell value(Purpose purpose) { return parts_.cell(parts_.root(), purpose); }
  bool is_nested() const {
    return kind_of(match_->nodes.front()) == PartKind::map || kind_of(match_->nodes.front()) == PartKind::list;
  }

  std::size_t size() { return has_plain_cells() ? match_->cells.size() : count_fields(); }
  Cell get(Field& field, Purpose purpose);
  // A short cut for the commonest case: text that has a fixed place.
  [[gnu::always_inline]] bool get_text(const Field& field, std::string_view& text) {
    if (field.number <= 0 || !field.steps.empty() || field.kind == Field::Kind::cell) return false;
    const auto index = static_cast<std::size_t>(field.number - 1);
    if (layout_.numbered == Layout::Numbered::cuts) {
      const std::span<const std::string_view> cuts = cutter_.fields(index + 1);
      if (index < cuts.size()) text = {cuts[index].data(), cuts[index].size()};
      return index < cuts.size();
    }
    if (!has_plain_cells() || index >= match_->cells.size()) return false;
    const Cell& cell = match_->cells[index];
    text = {cell.data.data(), cell.data.size()};
    return cell.kind == Cell::Kind::text;
  }
  // By a name or a number that code has worked out.
  Value value_of_field(const Value& key);
  // The part of a cell that the steps of the field lead to.
  Cell follow(Field& field, const Cell& cell);
  // All the fields. There are no names unless some field has one. Both last until the next record.
  Row row();

  std::string_view file_name;
  std::function<std::size_t(std::size_t offset)> line_at;
  std::uint64_t line_identity = 0;  // the same for the records of one line, and for no others

 private:
  std::string_view part_of_text(Extent extent) const {
    return extent.end <= text_.size() ? std::string_view(text_.data() + extent.begin, extent.size()) : "";
  }
  bool has_plain_cells() const { return layout_.numbered == Layout::Numbered::cells && !layout_.names_cells; }
  Cell span_cell(std::string_view bytes) const {
    return {layout_.is_binary ? Cell::Kind::bytes : Cell::Kind::text, bytes, {}};
  }
  Cell whole_cell();
  Cell rule_node_cell(const TreeNode& node) const;
  Cell numbered(Field& field, Purpose purpose);
  Cell named(Field& field, Purpose purpose);
  Cell follow(Field& field, Parts::Part part, Purpose purpose);
  std::size_t count_fields();
  void list();
  void list_cells(std::span<const Cell> cells);

  Runtime& runtime_;
  const Layout& layout_;
  Cutter cutter_;
  Parts parts_;
  std::span<const std::string> header_;
  const MatchRecord* match_ = nullptr;
  std::string_view text_;

  bool is_listed_ = false;
  BudgetVector<Cell> cells_;
  BudgetVector<std::string_view> names_;
  std::vector<Parts::Part> value_parts_;
  std::vector<Parts::Part> name_parts_;
  BudgetVector<Cell> name_cells_;
};

}  // namespace parse::query
