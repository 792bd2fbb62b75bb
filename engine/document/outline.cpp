#include "engine/document/outline.hpp"

#include <unordered_map>

#include "engine/eval/errors.hpp"

namespace parse::document {
namespace {

// No number selects it.
constexpr Place unnumbered{no_match / 2, 0};

[[noreturn]] void refuse_marks(const std::string& fault) {
  throw_script_error("invalid-data", "the grammar marks " + fault);
}

}  // namespace

// The members of one name form a chain.
struct Outline::Member {
  Cell name;
  Share share;
  std::size_t first = 0;
  std::size_t next = no_match;
  Place among_namesakes = {0, 1};  // the first has the count
};

void Outline::reset(std::string_view piece, Extent subject, std::span<const TreeNode> nodes,
                    std::span<const Value> words) {
  piece_ = piece;
  subject_ = subject;
  nodes_ = nodes;
  words_ = words;
  parts_.reset(text(subject), nodes, words);
}

std::size_t Outline::first_name(const Entry& entry) const {
  const std::size_t first = entry.first + (kind(entry.first) == PartKind::member ? 1 : 0);
  return first != entry.value || kind(first) == PartKind::flag ? first : no_match;
}

Share Outline::after_name(const Share& share) const {
  const std::size_t next = after(share.next);
  return {share.entry, next < share.entry.value ? next : no_match};
}

std::vector<std::size_t> Outline::names(const Entry& entry) const {
  std::vector<std::size_t> found;
  for (Share share{entry, first_name(entry)}; !share.is_whole(); share = after_name(share)) found.push_back(share.next);
  return found;
}

void Outline::for_each_entry(std::size_t container, Visit<Entry> visit) const {
  const PartKind outer = container != no_match ? kind(container) : PartKind::list;
  for (std::size_t node = container + 1; is_inside(node, container);) {
    Entry entry{container, node, node};
    if (kind(node) == PartKind::member) {
      for (node = node + 1; is_inside(node, entry.first); node = after(node)) entry.value = node;
      if (entry.value == entry.first) refuse_marks("a member with nothing in it");
    } else if (kind(node) == PartKind::count || outer == PartKind::element) {
      node = after(node);
      continue;
    } else {
      if (outer != PartKind::list && kind(node) != PartKind::flag && is_inside(after(node), container))
        entry.value = after(node);
      node = after(entry.value);
    }
    const bool has_name = first_name(entry) != no_match;
    if (outer != PartKind::list && !has_name) refuse_marks("a name in a map, but no value after it");
    if (outer == PartKind::list && has_name && kind(entry.value) != PartKind::flag)
      refuse_marks("a member with a name, but no map or section around it");
    visit(entry);
  }
}

std::vector<Entry> Outline::entries(std::size_t container) const {
  std::vector<Entry> found;
  for_each_entry(container, [&](const Entry& entry) { found.push_back(entry); });
  return found;
}

std::vector<std::size_t> Outline::pieces(std::size_t element) const {
  std::vector<std::size_t> found;
  for (std::size_t node = element + 1; is_inside(node, element); node = after(node)) {
    if (kind(node) != PartKind::member) found.push_back(node);
  }
  return found;
}

std::vector<std::size_t> Outline::pieces_of_text(std::size_t element) {
  bool has_children = false;
  for_each_entry(element, [&](const Entry& entry) { has_children |= kind(entry.value) == PartKind::element; });
  std::vector<std::size_t> found = pieces(element);
  if (has_children) std::erase_if(found, [&](std::size_t piece) { return is_white(text(extent(piece))); });
  return found;
}

Cell Outline::scalar(const Item& item) {
  if (item.shape != Item::Shape::text) return parts_.cell({item.entry().value}, query::Purpose::passing);
  const std::vector<std::size_t> found = pieces_of_text(item.entry().value);
  if (found.size() == 1) return parts_.name(found.front());
  BudgetString joined;
  for (const std::size_t piece : found) joined += parts_.name(piece).data;
  return query::holding_cell(Value::string(joined));
}

Item Outline::item_of(std::span<const Share> shares) const {
  const std::size_t node = shares.front().entry.value;
  if (!shares.front().is_whole()) return {Item::Shape::map, shares};
  if (kind(node) == PartKind::list) return {Item::Shape::list, shares};
  if (kind(node) != PartKind::element)
    return {is_container(kind(node)) ? Item::Shape::map : Item::Shape::scalar, shares};
  std::size_t inner = node + 1;
  while (is_inside(inner, node) && kind(inner) != PartKind::member) ++inner;
  return {is_inside(inner, node) ? Item::Shape::map : Item::Shape::text, shares};
}

bool Outline::starts_item(const Share& share) const {
  return share.is_whole() &&
         (kind(share.entry.value) == PartKind::item || kind(share.entry.value) == PartKind::element);
}

// Sections and longer names add to the map before them, or to the last item. Anything else starts afresh.
Item Outline::value_of_group(std::span<const Share> group) const {
  std::size_t first = 0;
  for (std::size_t index = 1; index < group.size(); ++index) {
    const auto adds = [&](const Share& share) {
      return !share.is_whole() || kind(share.entry.value) == PartKind::section;
    };
    const bool goes_on = starts_item(group[first])
                             ? starts_item(group[index]) || adds(group[index])
                             : adds(group[index]) && item_of(group.subspan(first)).shape == Item::Shape::map;
    if (!goes_on) first = index;
  }
  Item item = item_of(group.subspan(first));
  item.hidden = group.first(first);
  if (starts_item(group[first]) && (item.shares.size() > 1 || kind(item.entry().value) == PartKind::item))
    item.shape = Item::Shape::list;
  return item;
}

void Outline::for_each_document(Visit<Item> visit) {
  for_each_entry(no_match, [&](const Entry& entry) {
    const Share share{entry};
    visit(item_of({&share, 1}));
  });
}

void Outline::for_each_child(const Item& item, const Wanted& wanted, Visit<Item> visit) {
  if (item.shape == Item::Shape::scalar) return;
  const Share& first = item.shares.front();
  const PartKind outer = container_kind(item);
  if (item.shape == Item::Shape::list || outer == PartKind::list) return for_each_item(item, wanted, visit);
  if (item.shape == Item::Shape::map) for_each_member(item, wanted, visit);
  if (outer != PartKind::element || item.name == text_member || is_open(first.entry.value)) return;
  const Item own_text{
      .shape = Item::Shape::text, .shares = item.shares, .parent = &item, .name = text_member, .place = unnumbered};
  if (wanted.names_text || (!wanted.name && item.shape == Item::Shape::map && !scalar(own_text).data.empty()))
    visit(own_text);
}

void Outline::for_each_item(const Item& list, const Wanted& wanted, Visit<Item> visit) {
  Place place{0, 0};
  const auto give = [&](std::span<const Share> shares) {
    Item item = item_of(shares);
    item.parent = &list;
    item.place = place;
    if (list.shape == Item::Shape::map && place.index < columns.size()) item.name = columns[place.index];
    ++place.index;
    visit(item);
  };
  if (!starts_item(list.shares.front())) {
    if (wanted.counts_items) for_each_entry(list.entry().value, [&](const Entry& /*entry*/) { ++place.count; });
    return for_each_entry(list.entry().value, [&](const Entry& entry) {
      const Share share{entry};
      give({&share, 1});
    });
  }
  const auto starts = [&](const Share& share) { return starts_item(share); };
  place.count = static_cast<std::size_t>(std::ranges::count_if(list.shares, starts));
  for (auto first = list.shares.begin(); first != list.shares.end();) {
    const auto next = std::find_if(first + 1, list.shares.end(), starts);
    give({std::exchange(first, next), next});
  }
}

// Gives the number of names.
std::size_t Outline::link_namesakes(std::span<Member> members, bool have_one_name) {
  constexpr std::size_t few = 16;
  std::unordered_map<std::string_view, std::size_t> latest;
  std::size_t names = 0;
  for (std::size_t index = 0; index < members.size(); ++index) {
    Member& member = members[index];
    std::size_t previous = index - 1;
    if (!have_one_name && members.size() > few) {
      previous = std::exchange(latest.try_emplace(member.name.data, no_match).first->second, index);
    } else if (!have_one_name) {
      while (previous != no_match && members[previous].name.data != member.name.data) --previous;
    }
    member.first = previous != no_match ? members[previous].first : index;
    if (previous == no_match) {
      ++names;
      continue;
    }
    members[previous].next = index;
    member.among_namesakes.index = members[member.first].among_namesakes.count++;
  }
  return names;
}

void Outline::for_each_member(const Item& map, const Wanted& wanted, Visit<Item> visit) {
  BudgetVector<Member> members;
  const auto add = [&](const Share& share) {
    Cell name = parts_.name(share.next);
    if (!wanted.name || name.data == wanted.name) members.push_back({std::move(name), after_name(share)});
  };
  for (const Share& share : map.shares) {
    if (share.is_whole()) {
      for_each_entry(share.entry.value, [&](const Entry& entry) { add({entry, first_name(entry)}); });
    } else {
      add(share);
    }
  }
  Place place{0, link_namesakes(members, wanted.name.has_value())};
  BudgetVector<Share> group;
  for (const Member& member : members) {
    const bool is_first = member.among_namesakes.index == 0;
    const bool stands_alone =
        !wanted.joins_namesakes && member.share.is_whole() && kind(member.share.entry.value) == PartKind::element;
    if (!is_first && !stands_alone) continue;
    group.clear();
    for (const Member* each = &member; !stands_alone && member.next != no_match; each = &members[each->next]) {
      group.push_back(each->share);
      if (each->next == no_match) break;
    }
    Item item = value_of_group(group.empty() ? std::span(&member.share, 1) : std::span<const Share>(group));
    item.parent = &map;
    item.name = member.name.data;
    item.place = is_first ? Place{place.index++, place.count} : unnumbered;
    if (stands_alone)
      item.among_namesakes = {member.among_namesakes.index, members[member.first].among_namesakes.count};
    visit(item);
  }
}

}  // namespace parse::document
