#include "engine/document/reader.hpp"

#include "engine/eval/errors.hpp"
#include "engine/interface/column_names.hpp"

namespace parse::document {

Reader::Reader(Runtime& runtime, Matcher& matcher, const Settings& settings, Form form)
    : matcher_(matcher),
      form_(std::move(form)),
      is_whole_(settings.mode == Mode::whole),
      streams_(settings.streams_lists),
      outline_(runtime, form_.is_binary) {
  if (form_.separator) cutter_.emplace(*form_.separator, false);
}

Outcome Reader::read(const Piece& piece, const Task& task, Sink& host) {
  task_ = &task;
  host_ = &host;
  guide_.aim = task.aim;
  guide_.aim.wants_rows = form_.has_header;
  current_offset_.reset();
  last_line_ = no_match;
  header_.clear();
  outline_.columns.clear();
  outline_.parts().forget_readings();
  if (piece.first || !streams_) {
    handed_on_ = 0;
    window_ = {};
  }
  if (!streams_ || (piece.first && piece.last)) return match(piece);

  const std::size_t lead = window_.text().size();
  if (!window_.add(piece.bytes) && !piece.last) return {};
  host.window(window_.text(), lead);
  Outcome outcome = match({.bytes = window_.text(), .owner = {}, .last = piece.last});
  outcome.is_final = !outcome.starved;
  if (outcome.starved) handed_on_ -= window_.shorten();
  return outcome;
}

Outcome Reader::match(Piece piece) {
  text_ = piece.bytes;
  piece.guide = this;
  if (cutter_) {
    cutter_->set_text(text_);
    cutter_->limit_fields(no_match);
  }
  return matcher_.run(piece, *this);
}

void Reader::mismatch(const Mismatch& mismatch) {
  Mismatch placed = mismatch;
  placed.column_shift = window_.column_shift(mismatch.offset);
  host_->mismatch(placed);
}

void Reader::begin_attempt(NodeLog& log, Extent subject) {
  log_ = &log;
  subject_ = subject;
  guide_.begin_attempt();
}

NodeGuide::Inside Reader::enter() {
  if (cutter_) return Inside::skipped;
  view_log();
  return guide_.enter();
}

void Reader::record(const MatchRecord& /*match*/) {
  if (log_->went_back()) {
    throw_script_error("invalid-data",
                       "the rules went back over values that had been read; a grammar must not try a "
                       "large map or list in two ways");
  }
  cutter_ ? cut_line() : view_log();
  hand_on();
}

void Reader::cut_line() {
  cuts_.clear();
  cutter_->set_line(subject_);
  const std::span<const std::string_view> fields = cutter_->fields(no_match);
  if (!fields.empty() && std::exchange(last_line_, subject_.begin) != subject_.begin) {
    cuts_.push_back({static_cast<std::uint32_t>(PartKind::list), 0, 0, subject_.size()});
    for (const std::string_view field : fields) {
      if (form_.may_have_quotes && field.starts_with('"') && std::ranges::count(field, '"') % 2 == 1) {
        current_offset_ = subject_.begin;
        throw_script_error("invalid-data",
                           "the separator stands within quotes here, so this is no plain cut; read it as CSV");
      }
      const auto start = static_cast<std::size_t>(field.data() - text_.data()) - subject_.begin;
      cuts_.push_back({static_cast<std::uint32_t>(PartKind::text), 1, start, start + field.size()});
    }
  }
  outline_.reset(text_, subject_, cuts_, {});
}

void Reader::hand_on() {
  const Walk walk{.outline = outline_, .path = task_->path, .found = task_->found, .done = handed_on_};
  outline_.for_each_document([&](const Item& document) {
    const std::size_t node = document.entry().value;
    const bool is_blank_line = outline_.kind(node) == PartKind::list && outline_.extent(node).size() == 0;
    if (is_blank_line || !walk.is_due(document)) return;
    const bool is_one_of_many = !is_whole_ || form_.has_header;
    if (is_one_of_many) current_offset_ = outline_.extent(document.entry()).begin;
    if (form_.has_header && outline_.kind(node) == PartKind::list) {
      if (outline_.columns.empty()) return take_header(document);
      check_length(document);
    }
    Item row = document;
    if (!outline_.columns.empty() && row.shape == Item::Shape::list) row.shape = Item::Shape::map;
    walk.from(row);
  });
  current_offset_.reset();
}

void Reader::take_header(const Item& row) {
  outline_.for_each_entry(row.entry().value,
                          [&](const Entry& cell) { header_.emplace_back(outline_.parts().name(cell.value).data); });
  outline_.columns = unique_names(header_);
  if (form_.separator == " ") cutter_->limit_fields(header_.size());
  if (task_->header) task_->header(row);
}

// Text that is cut at blanks may be shorter, since empty cells leave no trace there.
void Reader::check_length(const Item& row) {
  std::size_t cells = 0;
  outline_.for_each_entry(row.entry().value, [&](const Entry& /*cell*/) { ++cells; });
  if (cells == outline_.columns.size() || form_.separator == " ") return;
  throw_script_error("invalid-data", "this row has " + std::to_string(cells) + (cells == 1 ? " cell" : " cells") +
                                         ", but the header has " + std::to_string(outline_.columns.size()));
}

void Reader::begin_pass(const Pass& pass) {
  // A stage costs as much as the log is long, so the log must have doubled since the last.
  constexpr std::size_t least_bytes = std::size_t{64} << 10U;
  Guide::Level& level = guide_.level(log_->depth());
  if (!is_whole_ || level.kind == PartKind::member || (task_->is_by_document && log_->depth() > 0)) return;
  const std::size_t nodes = log_->nodes().size();
  if (level.loop != pass.loop || level.origin != pass.origin) {
    level.loop = pass.loop;
    level.origin = level.last_pass = pass.origin;
  }
  const std::size_t previous = std::exchange(level.last_pass, pass.position);
  if (pass.position < level.settled_at + least_bytes || nodes < 2 * level.settled_nodes) return;
  // An empty part here could not be told from one of the next pass.
  if (nodes > 0 && log_->nodes().back().start == pass.position) return;
  level.settled_at = pass.position;
  settle(level, pass, previous);
  level.settled_nodes = log_->nodes().size();
}

void Reader::settle(Guide::Level& level, const Pass& pass, std::size_t previous_pass) {
  const bool is_among_documents = log_->depth() == 0;
  while (!level.children.empty() && level.children.back().node >= log_->nodes().size()) level.children.pop_back();
  if (!is_among_documents && (guide_.has_open_ends() || (!level.children.empty() && level.children.back().is_name)))
    return;
  view_log();
  const Path& path = guide_.aim.path;
  if (!is_among_documents && path.counts_backwards()) {
    const Step* step = path.only_step(level.states);
    if (level.kind != PartKind::list || step == nullptr || step->index >= 0) return;
    const std::size_t earliest = level.children.size() + static_cast<std::size_t>(step->index);
    if (earliest < level.children.size()) hollow(level, outline_.extent(level.children[earliest].node).begin);
    return;
  }
  if (pass.position > handed_on_) hand_on();
  handed_on_ = std::max(handed_on_, pass.position);
  // Elements of one name hide none, so only numbers and their text need the earlier ones.
  const auto needs_siblings = [](const Step& step) { return step.name.empty() || step.name == text_member; };
  const bool drops = is_among_documents || (level.kind == PartKind::list && !path.counts_items(level.states)) ||
                     (level.kind == PartKind::element && std::ranges::none_of(path.steps, needs_siblings));
  if (!drops) return hollow(level, pass.position);
  log_->keep_first(level.node + 1);
  level.children.clear();
  if (streams_ && pass.is_uniform) window_.leave_out({pass.origin, previous_pass});
}

// Takes the insides out of the values that begin before a position. They stay to be counted or compared.
void Reader::hollow(Guide::Level& level, std::size_t until) {
  const std::span<TreeNode> nodes = log_->nodes();
  BudgetVector<Extent> removed;
  outline_.for_each_entry(level.node, [&](const Entry& entry) {
    if (outline_.extent(entry).begin >= until) return;
    const Extent inner{entry.value + 1, outline_.after(entry.value)};
    if (inner.size() > 0) removed.push_back(inner);
  });
  if (removed.empty()) return;
  removed.push_back({nodes.size(), nodes.size()});
  TreeNode* end = nodes.data() + removed.front().begin;
  for (std::size_t index = 1; index < removed.size(); ++index)
    end = std::copy(nodes.data() + removed[index - 1].end, nodes.data() + removed[index].begin, end);
  log_->keep_first(static_cast<std::size_t>(end - nodes.data()));
  view_log();
  level.children.clear();
  outline_.for_each_entry(level.node, [&](const Entry& entry) { level.children.push_back({entry.first, false}); });
}

}  // namespace parse::document
