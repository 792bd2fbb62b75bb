#include "cli/run/query_sink.hpp"

#include "cli/text/text.hpp"

namespace parse::cli {

void QuerySink::begin_piece(Job& job) {
  job_ = &job;
  text_ = recipe_.settings.input == InputKind::block ? "" : host_.text().text();
  piece_identity_ = run_.next_piece_identity();
  lines_.reset();
  is_prepared_ = false;
  last_line_ = no_match;
  current_offset_.reset();
  named_row_.clear();
  if (batch_ && !batch_->is_empty()) batch_->clear();
  const query::Layout& layout = run_.foreseen();
  header_offset_ = no_match;
  if (layout.has_header && layout.numbered == Numbered::cuts && !layout.has_long_lines && job.piece->number() == 1)
    take_first_line();
}

// The first line that is not blank is the header, whether or not the rules pick it.
void QuerySink::take_first_line() {
  const char separator = host_.text().separator();
  const std::size_t first = text_.find_first_not_of(std::string(" \t\r") + separator);
  if (first == std::string_view::npos) return;
  Extent line{text_.rfind(separator, first) + 1, std::min(text_.find(separator, first), text_.size())};
  if (host_.text().leaves_crlf() && text_[line.end - 1] == '\r') --line.end;
  take({.extent = line, .subject = line});
  header_offset_ = line.begin;
}

void QuerySink::end_piece() {
  end_named_row();
  if (batch_ && !batch_->is_empty()) run_.gathering().absorb(*batch_, host_);
  if (!job_->has_turn && job_->buffers.gathering) job_->buffers.gathering->end_piece();
  if (bound_) run_.note_findings(bound_->query.scope());
}

void QuerySink::window(std::string_view text, std::size_t lead) {
  host_.window(text, lead);
  text_ = text;
  is_prepared_ = false;
  lines_.reset();
}

std::size_t QuerySink::line_at(std::size_t offset) {
  if (!lines_) lines_.emplace(text_, host_.text().first_line(), host_.text().separator());
  return lines_->line_at(std::min(offset, text_.size()));
}

void QuerySink::record(const MatchRecord& match) {
  const Numbered numbered = run_.foreseen().numbered;
  // Such as a blank line that the grammar allows.
  const bool is_empty = match.cells.empty() && match.nodes.empty() && match.fields.empty() && match.groups.empty();
  if (is_empty && (numbered == Numbered::cells || numbered == Numbered::parts)) return;
  if (match.subject.begin == header_offset_) return;
  if (numbered == Numbered::cuts && std::exchange(last_line_, match.subject.begin) == match.subject.begin) return;
  take(match);
}

bool QuerySink::accepts(const MatchRecord& match) {
  has_passed_ = false;
  if (match.subject.begin != header_offset_) take(match);
  return has_passed_;
}

void QuerySink::row(const Row& row) {
  // A `collect` gives its block even where its rule fails at once.
  if (row.cells.empty()) return;
  const bool is_name = row.bare && is_set_word(row.cells.front());
  const bool is_value = named_row_.size() % 2 == 1;
  if (!is_value && !named_row_.empty() &&
      (!is_name || row.cells.front().value.symbol() == named_row_.front().value.symbol()))
    end_named_row();
  if (!is_name && !is_value) {
    const Extent extent{row.offset, std::max(row.offset, row.end)};
    return take({.extent = extent, .cells = row.cells, .subject = extent});
  }
  if (named_row_.empty()) named_row_offset_ = row.offset;
  named_row_.push_back(value_cell(value_of(row)));
}

void QuerySink::end_named_row() {
  const BudgetVector<Cell> cells = std::exchange(named_row_, {});
  if (!cells.empty()) row({.cells = cells, .offset = named_row_offset_});
}

void QuerySink::take(const MatchRecord& match) {
  try {
    pass_on(match);
  } catch (Error& error) {
    error.place_outside_source();
    throw;
  }
}

inline void QuerySink::pass_on(const MatchRecord& match) {
  if (recipe_.max_count && recipe_.gives_rows_of_query() && !host_.wants_more_records()) return;
  if (!is_prepared_ && !prepare(match)) return;
  query::Record& record = bound_->record;
  record.reset(match);
  record.line_identity = piece_identity_ + match.subject.begin;
  if (header_ && !fits_header(record)) return;
  current_offset_ = match.extent.begin;
  if (!recipe_.gives_rows_of_query()) {
    has_passed_ = bound_->query.passes();
  } else if (job_->has_turn && batch_) {
    bound_->query.take(*batch_, false, host_);
  } else if (job_->has_turn) {
    bound_->query.take(run_.gathering(), false, host_);
  } else if (run_.request().unique.empty()) {
    bound_->query.take(*job_->buffers.gathering, true, host_);
  } else {
    try {
      bound_->query.take(*job_->buffers.gathering, true, host_);
    } catch (const Error&) {
      // It counts only if no earlier piece has had the value.
      host_.take_turn();
      bound_->query.take(run_.gathering(), false, host_);
    }
  }
  current_offset_.reset();
}

// Gives false if the match is no record, but a header or a blank line before one.
bool QuerySink::prepare(const MatchRecord& match) {
  const bool has_header = run_.foreseen().has_header;
  const auto is_known = [&] {
    return run_.layout() != nullptr && (!has_header || job_->piece->number() == 1 || job_->input->header());
  };
  if (!is_known()) host_.take_turn();
  header_ = job_->input->header();
  if (run_.layout() == nullptr || (has_header && !header_)) {
    query::Record first(runtime_, run_.foreseen());
    first.set_text(text_);
    first.reset(match);
    if (has_header) {
      read_header(first);
      if (!header_) return false;
    } else {
      const std::span<const std::string_view> names = first.row().names;
      run_.settle(runtime_, {names.begin(), names.end()}, std::nullopt);
      host_.begin_output();
    }
  }
  const query::Layout& layout = *run_.layout();
  if (!bound_) {
    bound_ = run_.bind(runtime_, layout);
    bound_->record.line_at = [this](std::size_t offset) { return line_at(offset); };
    if (run_.request().has_totals() && run_.request().unique.empty() && !recipe_.max_count)
      batch_ = run_.make_gathering();
  }
  bound_->record.set_text(text_);
  bound_->record.file_name = job_->input->name;
  if (header_) bound_->query.use_header(header_->names() == layout.names ? layout.names : header_->names());
  if (!job_->has_turn && !job_->buffers.gathering) job_->buffers.gathering = run_.make_gathering();
  is_prepared_ = true;
  if (!has_header || job_->input->header()) return true;
  check_later_header();
  job_->input->set_header(header_);
  return false;
}

void QuerySink::read_header(query::Record& record) {
  const Row row = record.row();
  if (row.cells.empty()) return;
  header_ = std::make_shared<io::Header>(row.cells, line_at(record.offset()));
  if (const std::optional<std::string> warning = header_->title_warning()) host_.warn(*warning);
  if (run_.layout() == nullptr) {
    run_.settle(runtime_, header_->names(), record.as_read());
    return host_.begin_output();
  }
  if (run_.request().prints_as_read && run_.request().gives_rows &&
      !run_.is_like_first_header(record.as_read().value_or(""))) {
    throw Error(ErrorKind::script, "invalid-data",
                "its header differs from that of the first file, so its rows cannot be printed as they are; -o csv "
                "places cells by name");
  }
}

void QuerySink::check_later_header() {
  for (const query::Field& field : bound_->query.scope().fields()) {
    if (field.kind == query::Field::Kind::named && field.number == 0)
      host_.warn(concat("its header lacks ", field.label));
  }
}

// Text that is cut at blanks may be shorter, since empty cells leave no trace there.
bool QuerySink::fits_header(query::Record& record) {
  if (run_.foreseen().cuts_at_blanks()) return record.whole().find_first_not_of(" \t") != std::string_view::npos;
  const std::size_t cells = record.size();
  if (cells == header_->names().size()) return true;
  if (cells == 0 || (cells == 1 && header_->skips(record.row().cells))) return false;
  const std::size_t line = line_at(record.offset());
  if (header_->looks_like_title(cells)) header_->throw_other_length(cells, line);
  // The other matches of its line need no report of their own.
  if (std::exchange(refused_line_, record.line_identity) != record.line_identity)
    host_.refuse_record(header_->other_length(cells, line), line);
  return false;
}

}  // namespace parse::cli
