#include "engine/document/layout.hpp"

namespace parse::document {
namespace {

constexpr std::string_view blanks = " \t";
constexpr std::string_view breaks = "\r\n";
constexpr std::string_view white = " \t\r\n";
constexpr std::string_view deeper = "  ";

bool has_break(std::string_view text) { return text.find_first_of(breaks) != std::string_view::npos; }

}  // namespace

std::size_t Layout::skip(std::size_t offset, std::string_view bytes) const {
  return std::min(outline_.piece().find_first_not_of(bytes, offset), outline_.piece().size());
}

std::size_t Layout::skip_back(std::size_t offset, std::string_view bytes) const {
  return text(0, offset).find_last_not_of(bytes) + 1;
}

bool Layout::starts_line(std::size_t offset) const {
  const std::size_t start = skip_back(offset, blanks);
  return start == 0 || has_break(text(start - 1, start));
}

std::string_view Layout::indent_of(std::size_t offset) const { return text(skip_back(offset, blanks), offset); }

std::size_t Layout::line_end(std::size_t offset) const {
  return std::min(outline_.piece().find_first_of(breaks, offset), outline_.piece().size());
}

std::size_t Layout::next_line(std::size_t offset) const {
  const std::size_t end = line_end(offset);
  return std::min(end + (text(end, end + 2) == breaks ? 2 : 1), outline_.piece().size());
}

std::size_t Layout::previous_line(std::size_t line) const {
  return text(0, line - (text(0, line).ends_with(breaks) ? 2 : 1)).find_last_of(breaks) + 1;
}

bool Layout::is_blank_line(std::size_t line) const { return skip(line, blanks) == line_end(line); }

// A grammar that names CR sees the line endings as they are.
std::string Layout::newline() const {
  const std::size_t end = line_end(0);
  return end < outline_.piece().size() ? std::string(text(end, next_line(end))) : "\n";
}

bool Layout::is_plain(const Entry& entry) const {
  return !is_sectional(outline_.kind(entry.value)) && outline_.kind(entry.value) != PartKind::element;
}

std::optional<Entry> Layout::model_for(std::size_t container) const {
  constexpr std::size_t farthest = 256;
  std::optional<Entry> model;
  // A nested value may lack the end that others have, and an empty one the blank before it.
  const auto likeness = [&](const Entry& entry) {
    const std::string_view value = outline_.text(outline_.extent(entry.value));
    return is_white(value.substr(0, 1)) ? 0 : is_container(outline_.kind(entry.value)) ? 1 : 2;
  };
  const auto look_in = [&](std::size_t node) {
    if (!is_container(outline_.kind(node)) || outline_.kind(node) == PartKind::list) return;
    outline_.for_each_entry(node, [&](const Entry& entry) {
      if (!is_plain(entry) || outline_.kind(entry.value) == PartKind::flag) return;
      if (!model || likeness(entry) >= likeness(*model)) model = entry;
    });
  };
  look_in(container);
  for (std::size_t node = container;
       !model && node > 0 && outline_.nodes()[node].level > 0 && container - node < farthest;)
    look_in(--node);
  for (std::size_t node = container + 1; !model && node < std::min(outline_.nodes().size(), container + farthest);
       ++node)
    look_in(node);
  return model;
}

std::string_view Layout::indent_of_model(std::size_t container) const {
  const std::optional<Entry> model = model_for(container);
  const std::size_t begin = model ? outline_.extent(*model).begin : 0;
  return starts_line(begin) ? indent_of(begin) : "";
}

OptionalText Layout::between_in(std::size_t container) const {
  const std::optional<Entry> model = model_for(container);
  if (!model) return std::nullopt;
  const std::string_view between =
      text(outline_.extent(outline_.names(*model).back()).end, outline_.extent(model->value).begin);
  if (has_break(between) || is_white(outline_.text(outline_.extent(model->value)).substr(0, 1))) return std::nullopt;
  // Blanks that line values up suit only the name before them.
  std::string_view single = between;
  while (single.size() > 1 && is_white(single.substr(0, 2))) single.remove_prefix(1);
  while (single.size() > 1 && is_white(single.substr(single.size() - 2))) single.remove_suffix(1);
  return single;
}

std::string Layout::separator_in(std::size_t container) const {
  const PartKind kind = outline_.kind(container);
  return kind == PartKind::map || kind == PartKind::list ? writers_.separator() : "";
}

std::optional<Extent> Layout::separator_after(std::size_t offset, std::string_view separator) const {
  const std::size_t end = std::min(skip(offset, white) + separator.size(), outline_.subject().end);
  const std::size_t found = separator.empty() || end < offset ? no_match : text(offset, end).find(separator);
  return found != no_match ? std::optional(Extent{offset + found, offset + found + separator.size()}) : std::nullopt;
}

// Whether the gap holds only white space and a separator, and so no comment.
bool Layout::is_plain_gap(std::size_t begin, std::size_t end, std::string_view separator) const {
  const std::optional<Extent> found = separator_after(begin, separator);
  return is_white(text(found && found->end <= end ? found->end : begin, end));
}

// The comments after the last entry of a section are about what follows it.
Extent Layout::reach(const Entry& entry) const {
  Extent extent = outline_.extent(entry);
  if (!is_sectional(outline_.kind(entry.value)) || extent.end > outline_.extent(entry.value).end) return extent;
  const std::vector<Entry> inner = outline_.entries(entry.value);
  extent.end = inner.empty() ? outline_.extent(entry.value).begin : reach(inner.back()).end;
  return extent;
}

// Whether at most a separator and a comment follow it on its line.
bool Layout::ends_line(const Entry& entry, std::optional<Extent> next) const {
  const std::size_t end = line_end(reach(entry).end);
  const PartKind outer = outline_.kind(entry.container);
  if (outer == PartKind::element && is_plain(entry)) return is_white(text(reach(entry).end, end));
  if (outer == PartKind::element) {
    // What lies between two pieces is a comment.
    for (std::size_t node = outline_.after(entry.first); outline_.is_inside(node, entry.container);
         node = outline_.after(node)) {
      const Extent piece = outline_.extent(node);
      if (piece.begin > end || !is_white(text(piece.begin, std::min(piece.end, end)))) return false;
      if (piece.end > end) return true;
    }
    return false;
  }
  if (next) return next->begin > end;
  return is_sectional(outer) || outline_.extent(entry.container).end > end;
}

std::string Layout::lead_on_same_line(std::span<const Entry> entries, std::size_t neighbour,
                                      const std::string& separator) const {
  const Entry& entry = entries[neighbour];
  const std::size_t begin = outline_.extent(entry).begin;
  if (outline_.kind(entry.container) == PartKind::element) return is_plain(entry) ? " " : "";
  if (neighbour > 0) {
    const std::size_t previous = outline_.extent(entries[neighbour - 1]).end;
    if (is_plain_gap(previous, begin, separator)) return std::string(text(previous, begin));
  }
  if (is_white(separator)) return separator.empty() ? " " : separator;
  return separator + (between_in(entry.container).value_or("").ends_with(' ') ? " " : "");
}

void Layout::add_after(std::span<const Entry> entries, std::size_t neighbour, const std::string& entry) {
  const Entry& last = entries[neighbour];
  const Extent extent = outline_.extent(last);
  if (outline_.is_binary()) return splices_.insert(extent.end, entry);
  std::string separator = separator_in(last.container);
  const Extent outer = outline_.extent(last.container);
  const bool has_own_line = starts_line(extent.begin) && (extent.begin > outer.begin || separator.empty());
  if (!has_own_line && !is_sectional(outline_.kind(last.container)))
    return splices_.insert(extent.end, lead_on_same_line(entries, neighbour, separator) + entry);

  if (is_white(separator)) separator.clear();
  const std::string line = newline() + std::string(has_own_line ? indent_of(extent.begin) : "") + entry;
  const bool is_last = neighbour + 1 == entries.size();
  if (!ends_line(last, is_last ? std::nullopt : std::optional(outline_.extent(entries[neighbour + 1]))))
    return splices_.insert(extent.end, separator + line);
  const bool has_separator = separator_after(extent.end, separator).has_value();
  if (!has_separator && !separator.empty()) splices_.insert(extent.end, separator);
  splices_.insert(line_end(extent.end), has_separator ? line + separator : line);
}

void Layout::add_first(std::size_t container, const std::string& entry) {
  const Extent extent = outline_.extent(container);
  const PartKind kind = outline_.kind(container);
  if (outline_.is_binary()) return splices_.insert(extent.end, entry);
  if (kind == PartKind::element) return splices_.insert(extent.begin, " " + entry);
  if (is_sectional(kind) || extent.size() < 2 || is_white(text(extent.end - 1, extent.end)))
    return add_first_in_section(container, entry);
  const std::size_t closer = extent.end - 1;
  const std::size_t place = skip_back(closer, white);
  if (has_break(text(place, closer)))
    return splices_.insert(line_end(place), newline().append(indent_of(closer)).append(deeper) + entry);
  splices_.insert(place, std::string(text(place, closer)) + entry);
}

void Layout::add_first_in_section(std::size_t section, const std::string& entry) {
  if (outline_.nodes()[section].level > 0) {
    return splices_.insert(line_end(outline_.extent(section).begin),
                           newline().append(indent_of_model(section)) + entry);
  }
  const std::vector<Entry> entries = outline_.entries(section);
  if (entries.empty()) {
    const std::size_t end = outline_.extent(section).end;
    return splices_.insert(end, (starts_line(end) ? "" : newline()) + entry + newline());
  }
  // It goes above the comments of the first section, unless those open the file.
  const std::size_t heading = skip_back(outline_.extent(entries.front()).begin, blanks);
  std::size_t line = heading;
  while (line > 0 && !is_blank_line(previous_line(line))) line = previous_line(line);
  splices_.insert(line > 0 ? line : heading, entry + newline() + newline());
}

void Layout::add_at_end(std::size_t container, const std::string& heading, OptionalText entry) {
  const std::size_t end = outline_.extent(container).end;
  std::string lines = starts_line(end) ? "" : newline();
  if (!lines.empty() || (skip_back(end, blanks) > 0 && !is_blank_line(previous_line(skip_back(end, blanks)))))
    lines += newline();
  lines += heading + newline();
  if (entry) lines.append(indent_of_model(container)).append(*entry).append(newline());
  splices_.insert(end, lines);
}

void Layout::add_after_section(const Entry& section, const std::string& heading, const std::string& entry) {
  splices_.insert(line_end(reach(section).end), newline() + newline() + heading + newline() + entry);
}

std::string Layout::with_first_child(std::string_view piece, const std::string& child) const {
  const std::size_t last_break = piece.find_last_of(breaks);
  if (last_break == no_match || !is_white(piece)) return std::string(piece) + child;
  return std::string(piece).append(deeper).append(child).append(newline()).append(piece.substr(last_break + 1));
}

void Layout::remove_lines(Extent extent, bool with_blank_lines) {
  const std::size_t first = skip_back(extent.begin, blanks);
  Extent lines{first, next_line(extent.end)};
  while (with_blank_lines && lines.end < outline_.piece().size() && is_blank_line(lines.end))
    lines.end = next_line(lines.end);
  const bool is_last = lines.end == outline_.piece().size();
  while (with_blank_lines && is_last && lines.begin > 0 && is_blank_line(previous_line(lines.begin)))
    lines.begin = previous_line(lines.begin);
  splices_.remove(lines);
}

void Layout::remove_in_line(const Entry& entry, const Neighbours& neighbours, std::string_view separator) {
  const auto& [previous, next, is_followed] = neighbours;
  const Extent extent = reach(entry);
  // The white space beside an element may be text.
  if (outline_.kind(entry.value) == PartKind::element) return splices_.remove(extent);
  if (is_followed && next && is_plain_gap(extent.end, next->begin, separator) &&
      !has_break(text(extent.end, next->begin)))
    return splices_.remove({extent.begin, next->begin});
  if (!is_followed && previous && is_plain_gap(previous->end, extent.begin, separator))
    return splices_.remove({previous->end, extent.end});
  splices_.remove({skip_back(extent.begin, blanks), separator_after(extent.end, separator).value_or(extent).end});
}

void Layout::remove(std::span<const Entry> entries, const std::vector<bool>& is_removed) {
  const std::string separator = separator_in(entries.front().container);
  const auto staying =
      static_cast<std::size_t>(is_removed.rend() - std::find(is_removed.rbegin(), is_removed.rend(), false));
  const auto reach_at = [&](std::size_t index) {
    return index < entries.size() ? std::optional(reach(entries[index])) : std::nullopt;
  };
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (!is_removed[index]) continue;
    const Entry& entry = entries[index];
    const Extent extent = reach(entry);
    const bool opens_list = extent.begin == outline_.extent(entry.container).begin && !separator.empty();
    if (outline_.is_binary()) {
      splices_.remove(extent);
    } else if (starts_line(extent.begin) && !opens_list && ends_line(entry, reach_at(index + 1))) {
      remove_lines(extent, is_sectional(outline_.kind(entry.value)));
      // The separator may stand on a later line.
      if (!is_white(separator)) splices_.remove(separator_after(extent.end, separator).value_or(Extent()));
    } else {
      remove_in_line(entry, {reach_at(index - 1), reach_at(index + 1), index < staying}, separator);
    }
  }
  if (staying == entries.size() || outline_.is_binary() || is_white(separator)) return;
  // The last that stays ends as the last of all did.
  const std::optional<Extent> closing = separator_after(reach(entries.back()).end, separator);
  const bool is_closed = closing && closing->end <= outline_.extent(entries.front().container).end;
  if (staying == 0 && is_closed) splices_.remove(*closing);
  if (staying > 0 && !is_closed)
    splices_.remove(separator_after(reach(entries[staying - 1]).end, separator).value_or(Extent()));
}

void Layout::remove_document(const Entry& document) {
  const Extent extent = outline_.extent(document);
  const bool has_own_lines =
      !outline_.is_binary() && starts_line(extent.begin) && is_white(text(extent.end, line_end(extent.end)));
  has_own_lines ? remove_lines(extent, false) : splices_.remove(extent);
}

void Layout::recount(std::size_t container, std::size_t count) {
  if (!outline_.is_inside(container + 1, container) || outline_.kind(container + 1) != PartKind::count) return;
  const Extent old = outline_.extent(container + 1);
  splices_.replace(old, writers_.count(count, outline_.text(old)).value_or(std::to_string(count)));
}

}  // namespace parse::document
