#include "cli/run/document_work.hpp"

namespace parse::cli {

DocumentWork::DocumentWork(Runtime& runtime, Matcher& matcher, const Recipe& recipe, QuerySink& query, bool has_filter)
    : request_(recipe.document.value()),
      query_(query),
      has_filter_(has_filter),
      reader_(runtime, matcher, recipe.settings, request_.form),
      record_(reader_.outline()),
      editor_(runtime, reader_, request_) {}

Outcome DocumentWork::run(const Piece& piece, Job& job, QueryHost& host) {
  const Outcome outcome = request_.changes.empty() ? read(piece) : edit(piece, job, host);
  BudgetVector<Cell> header;
  for (const std::string& name : reader_.header()) header.push_back(text_cell(name));
  if (const auto warning = header.empty() ? std::nullopt : io::Header(header, 1).title_warning()) host.warn(*warning);
  return outcome;
}

Outcome DocumentWork::read(const Piece& piece) {
  const auto take = [this](const document::Item& item) { query_.record(record_.of(item)); };
  return reader_.read(piece, {request_.records, {request_.records}, take}, query_);
}

Outcome DocumentWork::edit(const Piece& piece, Job& job, Sink& output) {
  const auto accepts = [this](const document::Item& item) { return query_.accepts(record_.of(item)); };
  const Outcome outcome = editor_.run(piece, has_filter_ ? document::Editor::Accepts(accepts) : nullptr, output);
  job.found_by_edit = editor_.found();
  return outcome;
}

std::optional<std::size_t> DocumentWork::failed_line(const io::InputPiece& text) const {
  if (const std::optional<std::size_t> line = editor_.failed_line()) return text.first_line() + *line;
  const std::optional<std::size_t> offset = request_.changes.empty() ? reader_.failed_offset() : std::nullopt;
  return offset ? std::optional(text.line_at(*offset)) : std::nullopt;
}

}  // namespace parse::cli
