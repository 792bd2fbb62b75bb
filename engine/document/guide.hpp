// Follows a path while the rules run, so that only the parts along it are logged.
//
// A part that is off the path is one node, and the rules inside it run as if they had no marks. The guide may log too
// much, since it knows neither the length of a list nor what kind of value follows a name; the walk is exact.
#pragma once

#include "engine/document/outline.hpp"

namespace parse::document {

class Guide {
 public:
  struct Aim {
    Path path;
    bool wants_found = true;      // the parts inside what is found
    bool wants_sections = false;  // the entries of each, for their layout
    bool wants_rows = false;      // all of each document
  };

  // A container that is open.
  struct Level {
    struct Child {
      std::size_t node;
      bool is_name;
    };

    std::size_t node = no_match;
    PartKind kind = PartKind::list;
    States states = 0;
    BudgetVector<Child> children = {};

    // Of the loop that runs in it
    const void* loop = nullptr;
    std::size_t origin = 0;
    std::size_t last_pass = 0;

    // Where finished entries were last handed on, and how long the log was then
    std::size_t settled_at = 0;
    std::size_t settled_nodes = 0;
  };

  explicit Guide(Outline& outline) : outline_(outline) {}

  void begin_attempt();
  // The outline has the log as it is now.
  NodeGuide::Inside enter();
  Level& level(std::size_t depth) { return levels_[depth]; }
  // Whether some value may yet be added to by a later entry.
  bool has_open_ends() const { return has_open_ends_; }

  Aim aim;

 private:
  States after_name(States states, std::size_t name, bool may_be_listed);

  Outline& outline_;
  BudgetVector<Level> levels_ = BudgetVector<Level>(1);
  bool has_open_ends_ = false;
};

}  // namespace parse::document
