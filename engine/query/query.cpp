#include "engine/query/query.hpp"

namespace parse::query {

Query::Query(Runtime& runtime, Record& record, const Request& request, const Layout& layout,
             const std::function<bool(const Value&)>& is_set_by_rules)
    : record_(record),
      request_(request),
      layout_(layout),
      scope_(runtime, record),
      stages_(read_stages(scope_, request, layout, is_set_by_rules)) {
  if (!stages_) return;
  std::vector<Expression*> expressions;
  for (auto* stage : {&stages_->where, &stages_->unique, &stages_->select, &stages_->group_by, &stages_->totals}) {
    for (Expression& expression : *stage) expressions.push_back(&expression);
  }
  for (Stages::SortKey& key : stages_->sort) expressions.push_back(&key.expression);
  scope_.compile(expressions);
  selected_.resize(stages_->select.size());
  measured_.resize(stages_->totals.size());
  measures_.resize(stages_->totals.size());

  const bool may_give_fields = request.gives_rows && request.gives_records() &&
                               !(request.prints_as_read && (layout.is_in_lines || layout.has_header));
  reads_every_cell_ = may_give_fields || stages_->reads_any_field;
  for (const Field& field : scope_.fields()) {
    if (field.kind == Field::Kind::numbered || field.kind == Field::Kind::named) fields_read_.push_back(&field);
    if (field.kind == Field::Kind::whole && !layout.is_in_lines) reads_every_cell_ = true;
    if (field.kind == Field::Kind::numbered && (field.number < 0 || layout.names_cells)) reads_every_cell_ = true;
  }
}

Destination Query::destination() const {
  using Kind = Destination::Kind;
  const Kind kind = !request_.gives_rows    ? Kind::nowhere
                    : request_.has_totals() ? Kind::totals
                    : request_.sorts()      ? Kind::sorting
                                            : Kind::output;
  const bool gives_lines =
      request_.prints_as_read && request_.gives_records() && layout_.is_in_lines && !request_.sorts();
  const bool gives_header = request_.gives_records() && layout_.has_header;
  return {kind, gives_lines, stages_->total_kinds, request_.top.value_or(no_match),
          gives_header ? layout_.names : stages_->columns};
}

void Query::use_header(std::span<const std::string> names) {
  record_.set_header(names);
  for (Field& field : scope_.fields()) {
    if (field.kind != Field::Kind::named) continue;
    const std::size_t column = find_name(names, field.name);
    field.number = column < names.size() ? static_cast<std::int64_t>(column) + 1 : 0;
  }
}

bool Query::reads_cell_after(std::span<const Cell> cells) const {
  const bool is_named = !cells.empty() && is_set_word(cells.back());
  // Where cells have names, one that follows none may be a name itself.
  if (reads_every_cell_ || (layout_.names_cells && !is_named)) return true;
  return std::ranges::any_of(fields_read_, [&](const Field* field) {
    return is_named ? field->number != 0 || field->symbol == cells.back().value.symbol()
                    : static_cast<std::size_t>(field->number) == cells.size() + 1;
  });
}

void Query::pack(const std::vector<Expression>& expressions, Packer& into) {
  into.clear();
  for (const Expression& expression : expressions) {
    scope_.evaluate(expression, selected_, cell_);
    into.add_cell(cell_);
  }
}

void Query::pack_sort_key(std::span<const Cell> cells) {
  key_.clear();
  for (const auto& [expression, order] : stages_->sort) {
    scope_.evaluate(expression, cells, cell_);
    const bool is_number = key_.add_sort_key(cell_, order);
    if (cell_.kind == Cell::Kind::text && !is_number) scope_.oddities.note_text_for_number(cell_.data);
  }
}

void Query::measure_totals() {
  for (std::size_t number = 0; number < measured_.size(); ++number) {
    const TotalKind& kind = stages_->total_kinds[number];
    if (kind.function == TotalKind::Function::count) continue;
    scope_.evaluate(stages_->totals[number], selected_, measured_[number]);
    try {
      kind.measure(measured_[number], measures_[number]);
    } catch (const NotNumber& error) {
      scope_.blame_field(error, stages_->totals[number], selected_);
    }
  }
}

Row Query::result_row() {
  if (!selected_.empty()) return {.cells = selected_, .offset = record_.offset()};
  if (layout_.holds_values && (request_.prints_values || !record_.is_nested())) {
    cell_ = record_.value(Purpose::passing);
    return {.cells = {&cell_, 1}, .bare = true, .offset = record_.offset()};
  }
  std::optional<std::string_view> text = request_.prints_as_read ? record_.as_read() : std::nullopt;
  if (!text && record_.size() == 0 && layout_.most_fields == 0) text = record_.whole();
  if (text) {
    as_read_.data = {text->data(), text->size()};
    return {.cells = {&as_read_, 1}, .bare = true, .offset = record_.offset()};
  }
  Row row = record_.row();
  // The destination has those names.
  if (record_.has_first_header() && row.cells.size() == layout_.names.size()) row.names = {};
  return row;
}

void Query::take(Gathering& gathering, bool is_ahead, Sink& output) {
  if (!passes()) return;
  const bool is_unique = !request_.unique.empty();
  if (is_unique) {
    pack(stages_->unique, unique_value_);
    if (!gathering.is_first(unique_value_.view())) return;
  }
  for (std::size_t number = 0; number < selected_.size(); ++number)
    scope_.evaluate(stages_->select[number], selected_, selected_[number]);
  Passed passed{.key = {}, .row = {}, .measures = measures_, .line_identity = record_.line_identity};
  if (request_.has_totals()) {
    pack(stages_->group_by, key_);
    measure_totals();
    passed.row.cells = measured_;
  } else {
    pack_sort_key(selected_);
    if (request_.gives_rows) passed.row = result_row();
  }
  passed.key = key_.view();
  if (is_unique && is_ahead) return gathering.hold(passed);
  gathering.add(passed, output);
}

void Query::finish(Gathering& gathering, Sink& output) {
  if (!request_.gives_rows) return;
  if (request_.has_totals()) {
    gathering.for_each_group(!stages_->group_by.empty(), [&](std::span<const Cell> cells) {
      if (!request_.sorts()) return gathering.write({cells}, output);
      pack_sort_key(cells);
      gathering.sort(key_.view(), {cells});
    });
  }
  gathering.write_sorted(output);
}

}  // namespace parse::query
