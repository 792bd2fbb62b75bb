#include "engine/document/walk.hpp"

#include <bit>

#include "engine/eval/errors.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"

namespace parse::document {

bool Walk::is_due(const Item& item) const {
  const Extent extent = outline.extent(item.entry());
  if (extent.begin < done && extent.end <= done) return false;
  if (!item.hidden.empty() && outline.extent(item.hidden.front().entry).begin < done && extent.begin >= done) {
    throw_script_error("invalid-data", "the member " + describe(Value::string(item.name.value_or(""))) +
                                           " is repeated so late that the earlier one has been read already");
  }
  return true;
}

void Walk::from(const Item& item, States states) const {
  if (!is_due(item)) return;
  if ((states & path.end()) != 0) {
    if (!outline.is_open(item.entry().value)) found(item);
    if (states == path.end() || !enters_found) return;
    states &= ~path.end();
  }
  const DepthGuard guard("a value");
  const Step* step = path.only_step(states);
  Outline::Wanted wanted{.counts_items = step == nullptr || step->index < 0};
  if (step != nullptr && step->kind == Step::Kind::name) wanted.name = step->name;
  for (std::size_t taken = 0; taken < path.steps.size(); ++taken)
    wanted.names_text |= (states >> taken) % 2 == 1 && path.steps[taken].name == text_member;
  bool is_there = false;
  outline.for_each_child(item, wanted, [&](const Item& child) {
    const States next = path.advance(states, child.name, child.place, child.among_namesakes);
    is_there |= next != 0;
    if (next != 0) from(child, next);
  });
  if (!is_there && lacking != nullptr && step != nullptr)
    (*lacking)({item, std::span(path.steps).subspan(static_cast<std::size_t>(std::countr_zero(states)))});
}

}  // namespace parse::document
