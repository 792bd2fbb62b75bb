// Finds the items at a path.
#pragma once

#include "engine/document/outline.hpp"

namespace parse::document {

// What a path lacks: the steps that go on from an item that is there.
struct Gap {
  const Item& item;
  std::span<const Step> steps;
};

struct Walk {
  void from(const Item& item, States states = Path::start) const;
  // Whether the item belongs to this walk, or holds some that may.
  bool is_due(const Item& item) const;

  Outline& outline;
  const Path& path;
  Visit<Item> found;
  const Visit<Gap>* lacking = nullptr;
  bool enters_found = true;
  // While the rules still run, the log is walked in stages: each has the entries that end within this.
  Extent stage = {0, no_match};
};

}  // namespace parse::document
