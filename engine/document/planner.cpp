// Changes and removes what is there.
#include "engine/document/planner.hpp"

#include "engine/value/number.hpp"

namespace parse::document {
namespace {

bool is_literal(std::string_view text) {
  return is_strict_number(text) || text == "true" || text == "false" || text == "null";
}

bool is_text_member(const Item& item) { return item.name == text_member && item.shape == Item::Shape::text; }

// The `#text` of an element goes by the name of that element.
OptionalText name_of_element(const Item& item) {
  return item.name == text_member && item.parent != nullptr ? item.parent->name : item.name;
}

}  // namespace

Path path_to(const Item& item) {
  if (item.parent == nullptr) return {};
  Path path = path_to(*item.parent);
  path.steps.push_back(item.name ? Step{Step::Kind::name, std::string(*item.name)}
                                 : Step{Step::Kind::index, {}, static_cast<std::int64_t>(item.place.index)});
  return path;
}

std::size_t Planner::plan(const Item& record, const Change& change) {
  change_ = &change;
  std::size_t count = 0;
  const auto found = [&](const Item& item) {
    ++count;
    if (change.kind == Change::Kind::remove) return remove(item);
    // Records may lie within each other.
    if (!changed_.insert(item.entry().value).second) return;
    if (change.kind == Change::Kind::set) set(item);
    if (change.kind == Change::Kind::put) put(item);
  };
  const auto add_there = [&](const Gap& gap) { count += add(gap) ? 1U : 0U; };
  const Visit<Gap> lacking(add_there);
  const bool adds = change.kind != Change::Kind::remove && !change.path.fans_out();
  Walk{.outline = outline_,
       .path = change.path,
       .found = found,
       .lacking = adds ? &lacking : nullptr,
       .enters_found = false}
      .from(record);
  return count;
}

std::string Planner::source_of_value(OptionalText old, OptionalText name, bool is_text) {
  const std::string& text = change_->text;
  if (change_->kind == Change::Kind::add_empty_map) return writers_.map("").value_or("");
  if (change_->kind == Change::Kind::put) return text;
  return (is_text || !is_literal(text) ? writers_.text(text, old, name) : writers_.literal(text, old, name))
      .value_or(text);
}

void Planner::set(const Item& item) {
  if (item.shape == Item::Shape::text)
    return replace_text(item, source_of_value(std::nullopt, name_of_element(item), true));
  if (item.shape != Item::Shape::scalar) {
    const bool is_element = outline_.kind(item.entry().value) == PartKind::element;
    refuse_edit(std::string("the value there is nested; --put replaces such a value") +
                (is_element ? ", and .#text leads to the text of an element" : ""));
  }
  const std::size_t node = item.entry().value;
  const PartKind kind = outline_.kind(node);
  if (kind == PartKind::flag) return put(item);
  const Extent old = outline_.extent(node);
  const std::string_view written = outline_.text(old);
  if (kind == PartKind::quoted && written.size() >= 2) {
    return splices_.replace(
        old,
        writers_.text(change_->text, written, item.name).value_or(written.front() + change_->text + written.back()));
  }
  std::string source = source_of_value(written, item.name, kind == PartKind::text);
  // As in `key =`, where the second blank was left out with the value.
  const std::string_view before = outline_.text({outline_.extent(item.entry()).begin, old.begin});
  if (old.size() == 0 && !source.empty() && before.size() > 2 && before.back() != ' ' &&
      before[before.size() - 2] == ' ')
    source.insert(0, " ");
  splices_.replace(old, std::move(source));
}

void Planner::put(const Item& item) {
  const Entry& entry = item.entry();
  const PartKind kind = outline_.kind(entry.value);
  if (is_text_member(item)) return replace_text(item, change_->text);
  if (kind == PartKind::flag) {
    const std::string name(item.name.value_or(""));
    return splices_.replace(outline_.extent(entry),
                            member({&name, 1}, source_of_value(std::nullopt, name, false), entry.container));
  }
  if (kind == PartKind::element) {
    const std::vector<std::size_t> pieces = content_of(entry.value);
    return replace_content(item, {outline_.extent(pieces.front()).begin, outline_.extent(pieces.back()).end},
                           change_->text);
  }
  if (item.parent == nullptr || (item.shares.size() == 1 && item.shares.front().is_whole() && !is_sectional(kind)))
    return splices_.replace(outline_.extent(entry.value), change_->text);
  if (!item.name || !writers_.writes_maps())
    refuse_edit("this is a section of its own, so only its members can be changed");
  for (const Share& share : item.shares) removed_[share.entry.container].insert(share.entry.value);
  later_.push_back({Change::Kind::put, path_to(item), change_->text, change_->label});
}

void Planner::replace_content(const Item& element, Extent old, const std::string& source) {
  splices_.replace(old, writers_.content(source, outline_.text(old), name_of_element(element)).value_or(source));
}

std::vector<std::size_t> Planner::content_of(std::size_t element) const {
  std::vector<std::size_t> pieces = outline_.pieces(element);
  if (pieces.empty()) refuse_edit("the grammar marks no place for the content of an element");
  return pieces;
}

// Comments and child elements between the pieces stay.
void Planner::replace_text(const Item& element, const std::string& source) {
  std::vector<std::size_t> pieces = outline_.pieces_of_text(element.entry().value);
  std::erase_if(pieces, [&](std::size_t piece) { return outline_.parts().name(piece).data.empty(); });
  if (pieces.empty() && !source.empty()) {
    pieces = content_of(element.entry().value);
    pieces.resize(1);
  }
  for (const std::size_t piece : pieces)
    piece == pieces.front() ? replace_content(element, outline_.extent(piece), source)
                            : splices_.remove(outline_.extent(piece));
}

void Planner::remove(const Item& item) {
  if (is_text_member(item)) return replace_text(item, "");
  if (item.parent == nullptr) return layout_.remove_document(item.entry());
  for (const std::span<const Share> shares : {item.hidden, item.shares}) {
    for (const Share& share : shares) removed_[share.entry.container].insert(share.entry.value);
  }
  note_implied(*item.parent);
}

void Planner::note_implied(const Item& parent) {
  const auto [known, is_new] = implied_.try_emplace({parent.shares.front().entry.value, parent.shares.front().next});
  const bool is_list = parent.shape == Item::Shape::list;
  if (!is_new || (is_list ? outline_.kind(parent.shares.front().entry.value) == PartKind::list
                          : std::ranges::any_of(parent.shares, &Share::is_whole)))
    return;
  for (const Share& share : parent.shares) known->second.entries.push_back(share.entry);
  known->second.revival = {is_list ? Change::Kind::put : Change::Kind::add_empty_map, path_to(parent),
                           is_list ? writers_.list("").value_or("") : "", change_->label};
}

std::vector<Change> Planner::end_document() {
  for (const auto& [container, values] : removed_) {
    const std::vector<Entry> entries = outline_.entries(container);
    std::vector<bool> is_removed;
    is_removed.reserve(entries.size());
    for (const Entry& entry : entries) is_removed.push_back(values.contains(entry.value));
    layout_.remove(entries, is_removed);
    layout_.recount(container, entries.size() - values.size());
  }
  // An implied map or list would vanish with its last entry, so it is added again as an empty one.
  for (auto& [first, implied] : implied_) {
    const auto is_gone = [&](const Entry& entry) { return removed_[entry.container].contains(entry.value); };
    if (implied.entries.empty() || !std::ranges::all_of(implied.entries, is_gone)) continue;
    if (implied.revival.kind == Change::Kind::put ? !implied.revival.text.empty() : writers_.writes_maps())
      later_.push_back(std::move(implied.revival));
  }
  changed_.clear();
  removed_.clear();
  implied_.clear();
  splices_.settle();
  return std::exchange(later_, {});
}

}  // namespace parse::document
