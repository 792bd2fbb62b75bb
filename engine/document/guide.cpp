#include "engine/document/guide.hpp"

namespace parse::document {

using Inside = NodeGuide::Inside;

void Guide::begin_attempt() {
  has_open_ends_ = false;
  levels_.front() = {};
}

// Items and elements of one name make a list that has no node.
States Guide::after_name(States states, std::size_t name, bool may_be_listed) {
  const States found = states & aim.path.end();
  states = aim.path.advance(states, outline_.parts().name(name).data, {});
  return found | states | (may_be_listed ? aim.path.advance(states, std::nullopt, {}) : 0);
}

Inside Guide::enter() {
  const std::size_t node = outline_.nodes().size() - 1;
  const std::size_t depth = outline_.nodes().back().level;
  const PartKind kind = outline_.kind(node);
  if (levels_.size() < depth + 2) levels_.resize(depth + 2);
  Level& outer = levels_[depth];
  // Children from this node on are gone, since the rules have backtracked over them.
  while (!outer.children.empty() && outer.children.back().node >= node) outer.children.pop_back();
  if (kind == PartKind::count || (depth == 0 && aim.wants_rows)) return Inside::logged;

  States states = outer.states;
  bool is_name = false;
  if (depth == 0) {
    states = Path::start;
  } else if (outer.kind == PartKind::list) {
    states = aim.path.advance(states, std::nullopt, {outer.children.size()});
  } else if (outer.kind == PartKind::member || outer.kind == PartKind::element) {
    is_name = !is_container(kind) && kind != PartKind::member;
    for (const Level::Child& name :
         is_name || outer.kind == PartKind::element ? std::span<Level::Child>() : outer.children)
      states = after_name(states, name.node, true);
    has_open_ends_ |= outer.kind == PartKind::member && outer.children.size() > 1;
  } else if (kind != PartKind::member) {
    is_name = outer.children.empty() || !outer.children.back().is_name;
    if (!is_name) states = after_name(states, outer.children.back().node, is_layout(kind));
  }
  if (depth > 0) outer.children.push_back({node, is_name && kind != PartKind::flag && outer.kind != PartKind::element});
  has_open_ends_ |= depth > 0 && is_sectional(kind);

  if (is_name || (aim.wants_found && (states & aim.path.end()) != 0)) return Inside::logged;
  states &= ~aim.path.end();
  const bool is_wanted = (states != 0 && is_container(kind)) || (aim.wants_sections && is_sectional(kind));
  if (!is_wanted && kind != PartKind::member) return Inside::skipped;
  Level& level = levels_[depth + 1];
  level.node = node;
  level.kind = kind;
  level.states = states;
  level.children.clear();
  level.loop = nullptr;
  level.settled_at = outline_.nodes().back().start;
  level.settled_nodes = 0;
  return Inside::guided;
}

}  // namespace parse::document
