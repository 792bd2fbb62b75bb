// Nests the parts of a match by their extents, and joins those that have the same into one label.
#include "cli/annotation/labels.hpp"

#include "engine/value/binary_number.hpp"
#include "engine/value/mold.hpp"

namespace parse::cli {
namespace {

using PartSpan = std::span<const NamedPart>;

bool has_kind(PartSpan parts, NamedPart::Kind kind) { return std::ranges::count(parts, kind, &NamedPart::kind) > 0; }

// It has no name but its keyword, which says less than that of a rule.
bool is_plain_keep(const NamedPart& part) { return part.kind == NamedPart::Kind::word && part.name.name() == "keep"; }

BudgetVector<NamedPart> outermost_first(PartSpan parts) {
  BudgetVector<NamedPart> sorted(parts.rbegin(), parts.rend());
  const auto key = [](const NamedPart& part) {
    return std::tuple(part.extent.begin, ~part.extent.end, part.kind == NamedPart::Kind::number);
  };
  std::stable_sort(sorted.begin(), sorted.end(),
                   [&](const NamedPart& left, const NamedPart& right) { return key(left) < key(right); });
  return sorted;
}

BudgetString text_of(PartSpan chain, bool shows_elements, std::string_view input) {
  BudgetString text;
  std::vector<std::pair<NamedPart::Kind, std::uint32_t>> said;
  for (const NamedPart& part : chain) {
    const std::pair name(part.kind, part.name.spelling);
    if (std::ranges::count(said, name) > 0 || (part.kind == NamedPart::Kind::elements && !shows_elements)) continue;
    if (is_plain_keep(part) && has_kind(chain, NamedPart::Kind::rule)) continue;
    if (!text.empty()) text += said.back().first == NamedPart::Kind::word ? ' ' : '/';
    said.push_back(name);
    text += part.name.name();
    if (part.kind == NamedPart::Kind::word) text += ':';
    if (part.kind == NamedPart::Kind::number)
      text.append(" = ").append(
          form(number_form_named(part.name)->read(input.substr(part.extent.begin, part.extent.size()))));
  }
  return text;
}

class Nesting {
 public:
  Nesting(Extent match, std::string_view input, Labels& labels) : match_(match), input_(input), labels_(labels) {}

  // The parts of a chain have one extent.
  void add(PartSpan chain) {
    const Extent extent = chain.front().extent;
    const bool is_look_ahead = std::ranges::all_of(chain, &NamedPart::is_look_ahead);
    if (!make_room(extent, is_look_ahead)) return;
    // Deeper down, the sets of which a rule is made would bury the rules.
    const bool hides_elements =
        (!open_.empty() && open_.back().hides_elements) || (has_kind(chain, NamedPart::Kind::rule) && extent != match_);
    BudgetString text = text_of(chain, !hides_elements, input_);
    if (text.empty()) return;
    const bool is_run = chain.front().kind == NamedPart::Kind::elements;
    if (std::exchange(last_is_run_, is_run) && is_run && labels_.back().extent.end == extent.begin &&
        labels_.back().depth == open_.size() && labels_.back().text == text) {
      labels_.back().extent.end = extent.end;
      return;
    }
    labels_.push_back({extent, open_.size(), std::move(text)});
    open_.push_back({extent.end, hides_elements, has_kind(chain, NamedPart::Kind::number), is_look_ahead});
  }

 private:
  struct Open {
    std::size_t end;
    bool hides_elements;
    bool is_number;
    bool is_look_ahead;
  };

  // Of two parts that cannot nest the first stays, unless it was only looked at.
  bool make_room(Extent extent, bool is_look_ahead) {
    while (!open_.empty() && open_.back().end <= extent.begin) open_.pop_back();
    if (open_.empty() || (extent.end <= open_.back().end && !open_.back().is_number)) return true;
    if (!open_.back().is_number || !open_.back().is_look_ahead || is_look_ahead) return false;
    open_.pop_back();
    labels_.pop_back();
    last_is_run_ = false;
    return make_room(extent, is_look_ahead);
  }

  Extent match_;
  std::string_view input_;
  Labels& labels_;
  std::vector<Open> open_;
  bool last_is_run_ = false;
};

}  // namespace

void add_labels(std::span<const NamedPart> parts, Extent match, std::string_view input, Labels& labels) {
  const BudgetVector<NamedPart> sorted = outermost_first(parts);
  // After a jump, a part may reach into the match before or after.
  const auto lies_inside = [&](Extent extent) { return match.begin <= extent.begin && extent.end <= match.end; };
  Nesting nesting(match, input, labels);
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto last =
        std::find_if(first, sorted.end(), [&](const NamedPart& part) { return part.extent != first->extent; });
    if (lies_inside(first->extent)) nesting.add({first, last});
    first = last;
  }
}

}  // namespace parse::cli
