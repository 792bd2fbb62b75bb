// From matches to the input with each of them replaced. The rules never see an edit.
#pragma once

#include "cli/load/template.hpp"

namespace parse::cli {

class TemplateSink final : public Sink {
 public:
  // With `is_prompt`, each replacement is passed on at once, since code may print, fail or quit after it.
  TemplateSink(Sink& next, const Template& replacement, std::string_view text, bool is_prompt)
      : next_(next), replacement_(replacement), text_(text), most_held_(is_prompt ? 0 : 64 << 10) {}

  void record(const MatchRecord& record) override;
  void mismatch(const Mismatch& mismatch) override { next_.mismatch(mismatch); }
  void finish() { pass_unchanged(text_.size()); }

 private:
  void flush();
  void pass_unchanged(std::size_t end);

  Sink& next_;
  const Template& replacement_;
  const std::string_view text_;
  const std::size_t most_held_;
  Extent held_;  // of the text, which became `modified_`
  io::ByteBuffer modified_;
  BudgetVector<Edit> edits_;
};

// From matches to a row of each replacement.
class ReplacementRows final : public Sink {
 public:
  ReplacementRows(Sink& next, const Template& replacement, std::string_view text, Cell::Kind kind)
      : next_(next), replacement_(replacement), text_(text), kind_(kind) {}

  void record(const MatchRecord& record) override;
  void mismatch(const Mismatch& mismatch) override { next_.mismatch(mismatch); }

 private:
  Sink& next_;
  const Template& replacement_;
  const std::string_view text_;
  const Cell::Kind kind_;
  io::ByteBuffer written_;
};

}  // namespace parse::cli
