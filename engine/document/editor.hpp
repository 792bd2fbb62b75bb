// Makes edits by path, one after another, and trusts none of them.
//
// Each is planned on one reading of the text. The result is then read again: it must match the grammar, the path must
// lead to what was asked for, and every other part near the path must have kept its place. So a writer that forgets an
// escape causes an error, never a wrong document.
#pragma once

#include "engine/document/planner.hpp"
#include "engine/document/reader.hpp"

namespace parse::document {

struct Request {
  Form form;
  Path records;  // within each document
  std::vector<Change> changes;
  bool keeps_carriage_returns = false;  // otherwise one that is written would be read as a line ending
};

class Editor {
 public:
  using Accepts = std::function<bool(const Item&)>;

  // The request must outlive it.
  Editor(Runtime& runtime, Reader& reader, const Request& request)
      : reader_(reader), request_(request), writers_(runtime, request.form.is_binary, request.form.separator) {}

  // `host` gets the mismatches, and the modified text unless a whole input does not match. Without `accepts`, all
  // records are edited. Throws Error.
  Outcome run(const Piece& piece, const Accepts& accepts, Sink& host);
  // For each change, whether the last run found something for it.
  const std::vector<bool>& found() const { return found_; }
  // After an error: its line in the piece, from 0.
  std::optional<std::size_t> failed_line() const { return failed_line_; }

 private:
  struct Stage;

  bool apply(const Change& change, std::optional<std::size_t> only_document = {});
  Outcome read(Stage& stage, std::string_view text, const std::function<void(const Item&, const Change&)>& visit,
               const std::function<void(const Item&)>& end_document);
  void take_header(Stage& stage);
  const Change* change_for_next_record(Stage& stage) const;
  void verify(Stage& stage, std::string_view text, std::uint64_t others);
  bool reads_as_asked(const Item& item, const Change& change);
  template <typename Place>
  std::uint64_t fingerprint(const Item& document, const Place& place) const;

  Reader& reader_;
  const Request& request_;
  Writers writers_;

  Piece piece_;
  Sink* host_ = nullptr;  // until it has heard the mismatches
  Outcome outcome_;
  std::string_view text_;
  BudgetString modified_;
  BudgetVector<Edit> edits_;
  std::optional<std::vector<bool>> is_chosen_;  // of each record
  std::vector<bool> found_;
  std::optional<std::size_t> failed_line_;
};

}  // namespace parse::document
