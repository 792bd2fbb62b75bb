#include "engine/document/editor.hpp"

#include "engine/query/record.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"

namespace parse::document {
namespace {

std::string_view without_white_space(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

Path field_path(std::size_t index) { return {{{Step::Kind::field, {}, static_cast<std::int64_t>(index)}}}; }

}  // namespace

// One change, on its way through the two readings.
struct Editor::Stage {
  Change change;
  std::optional<std::size_t> only_document;  // then the path starts at its top
  // A table gains or loses a column in every row.
  std::optional<Change> for_header = {};
  std::optional<Change> for_other_rows = {};

  Splices splices = {};
  std::size_t documents = 0;
  std::size_t records = 0;
  std::size_t values = 0;
};

Outcome Editor::run(const Piece& piece, const Accepts& accepts, Sink& host) {
  piece_ = piece;
  piece_.owner = nullptr;
  text_ = piece.bytes;
  host_ = &host;
  edits_.clear();
  is_chosen_.reset();
  failed_line_.reset();
  found_.assign(request_.changes.size(), false);
  const auto note_line = [&] {
    if (const std::optional<std::size_t> offset = reader_.failed_offset(); offset && !failed_line_)
      failed_line_ = count_byte(text_.substr(0, *offset), '\n');
  };
  try {
    if (accepts) {
      std::vector<bool>& chosen = is_chosen_.emplace();
      const auto choose = [&](const Item& record) { chosen.push_back(accepts(record)); };
      outcome_ = reader_.read(piece_, {request_.records, {request_.records}, choose}, *std::exchange(host_, nullptr));
    }
    for (std::size_t number = 0; number < found_.size() && (host_ != nullptr || outcome_.matches > 0); ++number)
      found_[number] = apply(request_.changes[number]);
  } catch (Error& error) {
    note_line();
    if (!error.location()) error.place_outside_source();
    throw;
  }
  if (!reader_.is_whole() || outcome_.matches > 0) host.rewritten(piece.bytes, text_, edits_);
  return outcome_;
}

void Editor::take_header(Stage& stage) {
  const std::vector<std::string>& columns = reader_.outline().columns;
  Change& change = stage.change;
  if (!request_.records.steps.empty() || change.path.steps.size() != 1) return;
  const Step& step = change.path.steps.front();
  const auto column = static_cast<std::size_t>(std::ranges::find(columns, step.name) - columns.begin());
  const bool is_new = step.kind == Step::Kind::name && column == columns.size();
  if (change.kind == Change::Kind::remove && !is_new) {
    if (!step.name.empty()) change.path = field_path(column);
    stage.for_header = change;
  } else if (change.kind != Change::Kind::remove && is_new) {
    if (const std::size_t similar = query::find_name(columns, step.name); similar < columns.size())
      refuse_edit("the column is called " + describe(Value::string(columns[similar])) + "; paths are exact about case");
    // Text that is cut at blanks cannot have empty cells, and may well be no table.
    if (request_.form.separator == " ") refuse_edit("lines that are cut at blanks gain no column; for CSV, add -g csv");
    stage.for_header = {Change::Kind::set, field_path(column), step.name};
    stage.for_other_rows = {Change::Kind::set, field_path(column)};
    change.path = field_path(column);
  }
}

const Change* Editor::change_for_next_record(Stage& stage) const {
  const std::size_t number = stage.records++;
  if (stage.only_document) return number == *stage.only_document ? &stage.change : nullptr;
  if (!is_chosen_ || (number < is_chosen_->size() && (*is_chosen_)[number])) return &stage.change;
  if (stage.for_header && !stage.for_other_rows) refuse_edit("a column can only be deleted from every row");
  return stage.for_other_rows ? &*stage.for_other_rows : nullptr;
}

Outcome Editor::read(Stage& stage, std::string_view text, const std::function<void(const Item&, const Change&)>& visit,
                     const std::function<void(const Item&)>& end_document) {
  const Path records = stage.only_document ? Path() : request_.records;
  const auto take_record = [&](const Item& record) {
    if (const Change* change = change_for_next_record(stage)) visit(record, *change);
  };
  const Walk walk{.outline = reader_.outline(), .path = records, .found = take_record};
  const auto take_document = [&](const Item& document) {
    walk.from(document);
    end_document(document);
    ++stage.documents;
  };
  const auto take_first_row = [&](const Item& row) {
    if (text.data() == text_.data()) take_header(stage);
    if (stage.for_header) visit(row, *stage.for_header);
    end_document(row);
  };
  stage.documents = stage.records = 0;
  piece_.bytes = text;
  Sink nowhere;
  const Guide::Aim aim{.path = records.then(stage.change.path),
                       .wants_found = stage.change.kind != Change::Kind::remove,
                       .wants_sections = true};
  return reader_.read(
      piece_, {.path = {}, .aim = aim, .found = take_document, .header = take_first_row, .is_by_document = true},
      host_ != nullptr ? *std::exchange(host_, nullptr) : nowhere);
}

// It covers the names and values that are in the log and have no parts there that an edit could change. `place` gives
// where one begins in the new text, unless it touches a splice.
template <typename Place>
std::uint64_t Editor::fingerprint(const Item& document, const Place& place) const {
  const Outline& outline = reader_.outline();
  std::uint64_t sum = 0;
  std::vector<PartKind> around;
  const std::size_t root = document.entry().value;
  for (std::size_t node = root; node == root || outline.is_inside(node, root);) {
    const PartKind kind = outline.kind(node);
    around.resize(outline.nodes()[node].level);
    if (kind == PartKind::member || is_sectional(kind) || (is_container(kind) && outline.is_inside(node + 1, node))) {
      around.push_back(kind);
      ++node;
      continue;
    }
    const Extent extent = outline.extent(node);
    const bool counts =
        kind != PartKind::count && extent.size() > 0 && (around.empty() || around.back() != PartKind::element);
    if (const std::optional<std::size_t> begin = counts ? place(extent) : std::nullopt) {
      const std::uint64_t mixed = (*begin * 0x9E3779B97F4A7C15U + extent.size()) * 0xC2B2AE3D27D4EB4FU + around.size();
      sum += mixed * (mixed >> 32U | 1U);
    }
    node = outline.after(node);
  }
  return sum;
}

bool Editor::apply(const Change& change, std::optional<std::size_t> only_document) {
  Stage stage{change, only_document};
  Planner planner(reader_.outline(), writers_, stage.splices);
  std::vector<std::pair<std::size_t, Change>> later;
  std::uint64_t others = 0;
  bool is_found = false;
  try {
    const auto plan = [&](const Item& record, const Change& own) {
      const std::size_t values = planner.plan(record, own);
      stage.values += values;
      // A table with no rows still has columns.
      is_found |= values > 0 && (&own == &stage.change || !is_chosen_);
    };
    const auto end_document = [&](const Item& document) {
      for (Change& next : planner.end_document()) later.emplace_back(stage.documents, std::move(next));
      others += fingerprint(document, [&](Extent extent) { return stage.splices.moved(extent); });
    };
    const bool is_first = host_ != nullptr;
    const Outcome outcome = read(stage, text_, plan, end_document);
    if (is_first) outcome_ = outcome;
    if (outcome.matches == 0) return false;
    if (!only_document && is_chosen_ && stage.records != is_chosen_->size())
      refuse_edit("an edit before it has changed which records there are; run it on its own");
    if (!is_found || stage.splices.empty()) return is_found;

    BudgetString result = stage.splices.apply(text_);
    if (change.kind != Change::Kind::remove) stage.values -= later.size();
    verify(stage, result, others);
    edits_ = stage.splices.after(edits_);
    text_ = modified_ = std::move(result);
  } catch (const Error& error) {
    if (error.id() != std::string_view(invalid_edit)) throw;
    refuse_edit(change.label + ": " + error.what());
  }
  for (const auto& [document, next] : later) {
    if (!apply(next, document)) refuse_edit(change.label + ": the format cannot hold this");
  }
  return true;
}

bool Editor::reads_as_asked(const Item& item, const Change& change) {
  Outline& outline = reader_.outline();
  if (change.kind == Change::Kind::add_empty_map) return true;
  if (change.kind == Change::Kind::put) {
    const std::string_view entry = outline.text(outline.extent(item.entry()));
    return entry.find(outline.is_binary() ? change.text : without_white_space(change.text)) != std::string_view::npos;
  }
  if (item.shape != Item::Shape::scalar && item.shape != Item::Shape::text) return false;
  const Cell cell = outline.scalar(item);
  if (is_view(cell)) return cell.data == change.text;
  if (cell.value.is(Type::none)) return change.text == "null";
  const std::optional<Number> number = number_in(cell.value);
  const std::optional<Number> asked = read_number(change.text);
  return number && asked ? number->approximate() == asked->approximate() : form(cell.value) == change.text;
}

void Editor::verify(Stage& stage, std::string_view text, std::uint64_t others) {
  const std::string_view what = stage.change.kind == Change::Kind::put ? "this is not one value in the format's syntax"
                                : stage.change.kind == Change::Kind::remove ? "the format cannot do without this"
                                                                            : "the format cannot hold this";
  if (!request_.keeps_carriage_returns && stage.splices.written().find('\r') != std::string_view::npos)
    refuse_edit("a carriage return would be read as a line ending");
  std::size_t values = 0;
  const auto check = [&](const Item& record, const Change& change) {
    if (change.kind == Change::Kind::remove) return;
    const auto found = [&](const Item& item) {
      if (!reads_as_asked(item, change)) refuse_edit(std::string(what) + ", since it would be read as something else");
      ++values;
    };
    Walk{.outline = reader_.outline(), .path = change.path, .found = found, .enters_found = false}.from(record);
  };
  const auto end_document = [&](const Item& document) {
    others -= fingerprint(document, [&](Extent extent) {
      return stage.splices.is_touched_afterwards(extent) ? std::nullopt : std::optional(extent.begin);
    });
  };
  const std::size_t documents = stage.documents;
  const Outcome outcome = read(stage, text, check, end_document);
  if ((outcome.matches == 0 && reader_.is_whole()) || outcome.failures != outcome_.failures)
    refuse_edit(std::string(what) + ", since the result would not match the grammar");
  const bool removes_documents =
      request_.records.steps.empty() && stage.change.path.steps.empty() && stage.change.kind == Change::Kind::remove;
  if (stage.documents != documents - (removes_documents ? stage.values : 0))
    refuse_edit(std::string(what) + ", since a row would be lost or gained");
  if (others != 0 || (stage.change.kind != Change::Kind::remove && values != stage.values))
    refuse_edit(std::string(what) + ", since other values would change");
}

}  // namespace parse::document
