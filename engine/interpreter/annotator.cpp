#include "engine/interpreter/annotator.hpp"

namespace parse {

void Annotator::finish(NamedPart::Kind kind, Symbol name, const Moment& begun, bool matched) {
  if (begun.failures < failures_ && begun.offset < farthest_) open_.push_back({kind, name, {begun.offset, farthest_}});
  const std::size_t end = now().offset;
  if (matched && begun.offset < end) log_.push_back({kind, name, {begun.offset, end}});
}

void Annotator::add(NamedPart::Kind kind, Symbol name, Extent extent) {
  const Extent original{input_.original_offset(extent.begin), input_.original_offset(extent.end)};
  if (original.begin < original.end) log_.push_back({kind, name, original});
}

void Annotator::go_back(const Moment& moment, bool keeps_numbers) {
  for (; shared_ > moment.parts; --shared_) cut_.push_back(log_[shared_ - 1]);
  std::size_t kept = moment.parts;
  for (std::size_t index = kept; keeps_numbers && index < log_.size(); ++index) {
    NamedPart part = log_[index];
    part.is_look_ahead = true;
    const bool names_last_number = kept > moment.parts && log_[kept - 1].extent == part.extent;
    if (part.kind == NamedPart::Kind::number || names_last_number) log_[kept++] = part;
  }
  log_.resize(std::min(kept, log_.size()));
}

void Annotator::note_farthest_failure() {
  ++failures_;
  farthest_ = now().offset;
  shared_ = log_.size();
  cut_.clear();
  open_.clear();
}

// A rule that reads a number is never remembered, so neither is a look-ahead. A node's level holds the kind.
BudgetVector<TreeNode> Annotator::copy_since(const Moment& moment) const {
  BudgetVector<TreeNode> copy;
  for (const NamedPart& part : std::span(log_).subspan(moment.parts))
    copy.push_back({part.name.spelling, static_cast<std::uint32_t>(part.kind), part.extent.begin, part.extent.end});
  return copy;
}

void Annotator::add_copy(std::span<const TreeNode> copy) {
  for (const TreeNode& node : copy) {
    log_.push_back(
        {static_cast<NamedPart::Kind>(node.level), Symbol::from_spelling(node.label), {node.start, node.end}});
  }
}

BudgetVector<NamedPart> Annotator::take_parts_before_failure() {
  log_.resize(shared_);
  log_.insert(log_.end(), cut_.rbegin(), cut_.rend());
  log_.insert(log_.end(), open_.begin(), open_.end());
  return take_parts();
}

}  // namespace parse
