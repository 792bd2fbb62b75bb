#include "cli/run/template_sink.hpp"

namespace parse::cli {

void TemplateSink::record(const MatchRecord& record) {
  constexpr std::size_t worth_a_call = 4096;
  const auto [begin, end] = record.extent;
  if (begin - held_.end > worth_a_call) pass_unchanged(begin);
  modified_.append(text_.substr(held_.end, begin - held_.end));
  const std::size_t size = modified_.size();
  replacement_.write(record, text_.substr(begin, end - begin), modified_);
  edits_.push_back({begin - held_.begin, end - held_.begin, modified_.size() - size});
  held_.end = end;
  if (modified_.size() >= most_held_ || held_.size() >= most_held_) flush();
}

void TemplateSink::flush() {
  if (edits_.empty()) return;
  const std::string_view original = text_.substr(held_.begin, held_.size());
  held_.begin = held_.end;
  next_.rewritten(original, modified_.empty() ? "" : modified_.view(), edits_);
  modified_.clear();
  edits_.clear();
}

void TemplateSink::pass_unchanged(std::size_t end) {
  flush();
  const std::string_view unchanged = text_.substr(held_.end, end - held_.end);
  held_ = {end, end};
  if (!unchanged.empty()) next_.rewritten(unchanged, unchanged, {});
}

void ReplacementRows::record(const MatchRecord& record) {
  written_.clear();
  replacement_.write(record, text_.substr(record.extent.begin, record.extent.size()), written_);
  const Cell cell{kind_, written_.empty() ? "" : written_.view(), {}};
  next_.row({{&cell, 1}, true, record.extent.begin});
}

}  // namespace parse::cli
