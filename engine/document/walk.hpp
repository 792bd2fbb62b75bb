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
  // Whether any of the item is still to be walked.
  bool is_due(const Item& item) const;

  Outline& outline;
  const Path& path;
  Visit<Item> found;
  const Visit<Gap>* lacking = nullptr;
  bool enters_found = true;
  // While the rules still run, the log is walked in stages. The entries that lie before this have had their turn.
  std::size_t done = 0;
};

}  // namespace parse::document
