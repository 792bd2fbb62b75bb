// One thread's reading or editing of documents, between its matcher and its query.
#pragma once

#include "cli/run/query_sink.hpp"
#include "engine/document/plain_record.hpp"

namespace parse::cli {

class DocumentWork {
 public:
  DocumentWork(Runtime& runtime, Matcher& matcher, const Recipe& recipe, QuerySink& query, bool has_filter);

  // The modified text goes to `host`.
  Outcome run(const Piece& piece, Job& job, QueryHost& host);
  // After an error, if it is known.
  std::optional<std::size_t> failed_line(const io::InputPiece& text) const;

 private:
  Outcome read(const Piece& piece);
  Outcome edit(const Piece& piece, Job& job, Sink& output);

  const document::Request& request_;
  QuerySink& query_;
  const bool has_filter_;
  document::Reader reader_;
  document::PlainRecord record_;
  document::Editor editor_;
};

}  // namespace parse::cli
