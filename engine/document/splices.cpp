#include "engine/document/splices.hpp"

#include <algorithm>

namespace parse::document {

void Splices::settle() {
  std::ranges::stable_sort(pending_, {},
                           [](const Pending& each) { return std::pair(each.old.begin, each.old.size() > 0); });
  for (const auto& [old, text] : pending_) {
    const std::size_t old_end = edits_.empty() ? 0 : edits_.back().end;
    if (old.begin < old_end) {
      if (text.empty()) edits_.back().end = std::max(old_end, old.end);
      continue;
    }
    new_ends_.push_back((new_ends_.empty() ? 0 : new_ends_.back()) + old.begin - old_end + text.size());
    edits_.push_back({old.begin, old.end, text.size()});
    written_ += text;
  }
  pending_.clear();
}

BudgetString Splices::apply(std::string_view text) const {
  BudgetString result;
  result.reserve(text.size() + written_.size());
  std::string_view rest = written_;
  std::size_t done = 0;
  for (const Edit& edit : edits_) {
    result.append(text.substr(done, edit.begin - done)).append(rest.substr(0, edit.size));
    rest.remove_prefix(edit.size);
    done = edit.end;
  }
  result.append(text.substr(done));
  return result;
}

std::optional<std::size_t> Splices::moved(Extent old) const {
  const auto next = std::ranges::lower_bound(edits_, old.begin, {}, &Edit::end);
  if (next != edits_.end() && next->begin <= old.end) return std::nullopt;
  const auto before = static_cast<std::size_t>(next - edits_.begin());
  return before == 0 ? old.begin : old.begin - edits_[before - 1].end + new_ends_[before - 1];
}

bool Splices::is_touched_afterwards(Extent part) const {
  const auto next = static_cast<std::size_t>(std::ranges::lower_bound(new_ends_, part.begin) - new_ends_.begin());
  return next < edits_.size() && new_ends_[next] - edits_[next].size <= part.end;
}

// Both lists are walked in the text between them. Edits that meet there become one.
BudgetVector<Edit> Splices::after(std::span<const Edit> earlier) const {
  BudgetVector<Edit> joined;
  std::span<const Edit> later = edits_;
  std::size_t growth = 0;  // by the earlier edits so far; it may wrap around
  const auto next_earlier = [&] { return earlier.empty() ? no_match : earlier.front().begin + growth; };
  const auto next_later = [&] { return later.empty() ? no_match : later.front().begin; };
  while (!earlier.empty() || !later.empty()) {
    const std::size_t begin = std::min(next_earlier(), next_later());
    const std::size_t original_begin = begin - growth;
    std::size_t end = begin;
    std::size_t later_growth = 0;
    while (std::min(next_earlier(), next_later()) <= end) {
      const bool is_earlier = next_earlier() <= end;
      std::span<const Edit>& list = is_earlier ? earlier : later;
      const Edit edit = list.front();
      end = std::max(end, is_earlier ? next_earlier() + edit.size : edit.end);
      (is_earlier ? growth : later_growth) += edit.size - (edit.end - edit.begin);
      list = list.subspan(1);
    }
    joined.push_back({original_begin, end - growth, end - begin + later_growth});
  }
  return joined;
}

}  // namespace parse::document
