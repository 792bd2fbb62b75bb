// Adds what a path lacks.
#include "engine/document/planner.hpp"

namespace parse::document {
namespace {

bool is_name(const Step& step) { return step.kind == Step::Kind::name; }

std::vector<std::string> names_in(std::span<const Step> steps) {
  std::vector<std::string> names;
  for (const Step& step : steps) {
    if (is_name(step)) names.push_back(step.name);
  }
  return names;
}

std::size_t leading_names(std::span<const Step> steps) {
  return static_cast<std::size_t>(std::ranges::find_if_not(steps, is_name) - steps.begin());
}

std::string required(Writers::Text text, const std::string& writer) {
  if (!text) refuse_edit("the grammar has no " + writer + ", so it cannot add this");
  return *std::move(text);
}

const Share* last_whole(const Item& item) {
  const auto found =
      std::find_if(item.shares.rbegin(), item.shares.rend(), [](const Share& share) { return share.is_whole(); });
  return found != item.shares.rend() ? &*found : nullptr;
}

}  // namespace

bool Planner::add(const Gap& gap) {
  const auto& [item, steps] = gap;
  if (item.shape == Item::Shape::scalar || item.name == text_member) return false;
  const PartKind kind = outline_.container_kind(item);
  if (kind == PartKind::element) return add_to_element(item, steps);
  // A list that is made has no other items.
  if (std::ranges::any_of(steps.subspan(1), [](const Step& step) { return step.index != 0; })) return false;
  if (item.shape == Item::Shape::list || kind == PartKind::list) return add_item(item, steps);
  if (is_name(steps.front())) add_member(item, steps);
  return is_name(steps.front());
}

// The source of the value, inside the maps and lists that the steps need. `name` is what leads to that.
std::string Planner::nested(std::span<const Step> steps, std::size_t container, OptionalText name) {
  if (steps.empty()) return source_of_value(std::nullopt, name, false);
  const Step& step = steps.front();
  if (!is_name(step)) return required(writers_.list(nested(steps.subspan(1), container, std::nullopt)), "write-list");
  return required(writers_.map(member({&step.name, 1}, nested(steps.subspan(1), container, step.name), container)),
                  "write-map");
}

// If the grammar has no `write-member`, the new member is modelled on another.
std::string Planner::member(std::span<const std::string> names, const std::string& source, std::size_t container) {
  const OptionalText between = layout_.between_in(container);
  if (Writers::Text written = writers_.member(names, source, between)) return *std::move(written);
  const std::optional<Entry> model = layout_.model_for(container);
  if (!model || !between || names.size() > 1) return required(std::nullopt, "write-member");
  const Extent whole = outline_.extent(*model);
  return std::string(outline_.text({whole.begin, outline_.extent(outline_.names(*model).front()).begin})) +
         names.front() + std::string(*between) + source +
         std::string(outline_.text({outline_.extent(model->value).end, whole.end}));
}

// The entry goes after the one whose value is `neighbour`, or else after the last plain one.
void Planner::add_entry(std::size_t container, const std::string& entry, std::optional<std::size_t> neighbour) {
  const std::vector<Entry> entries = outline_.entries(container);
  const auto found = std::find_if(entries.rbegin(), entries.rend(), [&](const Entry& each) {
    return neighbour ? each.value == *neighbour : layout_.is_plain(each);
  });
  layout_.recount(container, entries.size() + 1);
  if (found == entries.rend()) return layout_.add_first(container, entry);
  layout_.add_after(entries, static_cast<std::size_t>(entries.rend() - found) - 1, entry);
}

bool Planner::add_item(const Item& list, std::span<const Step> steps) {
  std::int64_t count = 0;
  outline_.for_each_child(list, {}, [&](const Item& /*item*/) { ++count; });
  if (is_name(steps.front()) || steps.front().index != count) return false;
  steps = steps.subspan(1);
  const Entry& first = list.shares.front().entry;
  if (outline_.kind(first.value) == PartKind::list) {
    add_entry(first.value, nested(steps, first.value, std::nullopt));
    return true;
  }
  const std::size_t names = leading_names(steps);
  if (names == 0) refuse_edit("each item there is a section of its own; to add one, set a member of it");
  const std::string entry = member(names_in(steps.first(names)),
                                   nested(steps.subspan(names), first.value, steps[names - 1].name), first.value);
  layout_.add_after_section(
      list.entry(), std::string(outline_.text({outline_.extent(first).begin, outline_.extent(first.value).begin})),
      entry);
  return true;
}

bool Planner::add_to_element(const Item& element, std::span<const Step> steps) {
  const std::size_t node = element.entry().value;
  std::int64_t namesakes = 0;
  outline_.for_each_child(element, {.name = steps.front().name}, [&](const Item& /*item*/) { ++namesakes; });
  for (std::size_t number = 0; number < steps.size(); ++number) {
    const bool is_next =
        number > 0 && is_name(steps[number - 1]) && steps[number].index == (number == 1 ? namesakes : 0);
    if (!is_name(steps[number]) && !is_next) return false;
  }
  if (namesakes > 0 && (steps.size() == 1 || is_name(steps[1]))) return false;
  std::vector<std::string> names = names_in(steps);
  if (names.back() == text_member) names.pop_back();
  const std::string source = source_of_value(std::nullopt, names.back(), true);
  if (names.front().starts_with('@')) {
    if (steps.size() == 1) add_entry(node, member(names, source, node));
    return steps.size() == 1;
  }
  const std::string child = required(writers_.element(names, source), "write-element");
  const std::vector<Entry> entries = outline_.entries(node);
  if (!entries.empty() && !layout_.is_plain(entries.back())) {
    add_entry(node, child, entries.back().value);
  } else {
    const std::vector<std::size_t> pieces = content_of(node);
    const Extent last = outline_.extent(pieces.back());
    const bool is_text = outline_.kind(pieces.back()) == PartKind::text;
    replace_content(element, last, is_text ? layout_.with_first_child(outline_.text(last), child) : child);
  }
  return true;
}

void Planner::add_member(const Item& map, std::span<const Step> steps) {
  // A map that only longer names imply has no text. Its members stand in one further out.
  const Item* holder = &map;
  std::vector<std::string> names;
  std::optional<std::size_t> neighbour;
  for (; last_whole(*holder) == nullptr; holder = holder->parent) {
    names.emplace(names.begin(), holder->name.value_or(""));
    for (const Share& share : holder == &map ? map.shares : std::span<const Share>()) {
      if (layout_.is_plain(share.entry)) neighbour = share.entry.value;
    }
  }
  std::size_t container = last_whole(*holder)->entry.value;
  for (const Share& share : map.shares) {
    if (share.entry.value == neighbour) container = share.entry.container;
  }
  const bool is_open = is_sectional(outline_.kind(container));
  const std::size_t own = is_open || !writers_.writes_maps() ? leading_names(steps) : 1;
  for (const Step& step : steps.first(own)) names.push_back(step.name);
  const std::string source = nested(steps.subspan(own), container, names.back());

  const Path outer = path_to(*holder);
  const bool is_empty_map = change_->kind == Change::Kind::add_empty_map;
  const bool needs_section =
      is_empty_map || (holder != &map && !neighbour) || (outer.steps.empty() && names.size() > 1 && !neighbour);
  if (!needs_section || !is_open || !writers_.writes_sections() || leading_names(outer.steps) < outer.steps.size())
    return add_entry(container, member(names, source, container), neighbour);

  std::vector<std::string> heading = names_in(outer.steps);
  heading.insert(heading.end(), names.begin(), names.end() - (is_empty_map ? 0 : 1));
  while (holder->parent != nullptr) holder = holder->parent;
  const std::size_t root = holder->entry().value;
  const Writers::Text entry = is_empty_map ? Writers::Text() : member({&names.back(), 1}, source, root);
  layout_.add_at_end(root, required(writers_.section(heading), "write-section"), entry);
}

}  // namespace parse::document
