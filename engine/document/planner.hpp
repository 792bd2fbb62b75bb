// Turns one edit by path into splices, for the records of one document after another.
#pragma once

#include <map>
#include <set>

#include "engine/document/layout.hpp"
#include "engine/document/walk.hpp"

namespace parse::document {

struct Change {
  enum class Kind : std::uint8_t { set, put, remove, add_empty_map };

  Kind kind = Kind::set;
  Path path;
  std::string text = {};
  std::string label = {};  // for messages
};

class Planner {
 public:
  Planner(Outline& outline, Writers& writers, Splices& splices)
      : outline_(outline), writers_(writers), splices_(splices), layout_(outline, writers, splices) {}

  // Gives how many values it changes, adds or removes.
  std::size_t plan(const Item& record, const Change& change);
  // Gives the changes that must follow, with paths from the top of the document.
  std::vector<Change> end_document();

 private:
  // A map or list that is there only through its entries.
  struct Implied {
    std::vector<Entry> entries;  // none if it has text of its own
    Change revival;
  };

  void set(const Item& item);
  void put(const Item& item);
  void remove(const Item& item);
  void note_implied(const Item& parent);
  std::vector<std::size_t> content_of(std::size_t element) const;  // never empty: refuses the edit instead
  void replace_text(const Item& element, const std::string& source);
  void replace_content(const Item& element, Extent old, const std::string& source);
  std::string source_of_value(OptionalText old, OptionalText name, bool is_text);

  // planner_additions.cpp
  bool add(const Gap& gap);
  bool add_item(const Item& list, std::span<const Step> steps);
  bool add_to_element(const Item& element, std::span<const Step> steps);
  void add_member(const Item& map, std::span<const Step> steps);
  void add_entry(std::size_t container, const std::string& entry, std::optional<std::size_t> neighbour = {});
  std::string nested(std::span<const Step> steps, std::size_t container, OptionalText name);
  std::string member(std::span<const std::string> names, const std::string& source, std::size_t container);

  Outline& outline_;
  Writers& writers_;
  Splices& splices_;
  Layout layout_;
  const Change* change_ = nullptr;

  // Of the document. The keys are nodes.
  std::set<std::size_t> changed_;
  std::map<std::size_t, std::set<std::size_t>> removed_;  // the values of each container
  std::map<std::pair<std::size_t, std::size_t>, Implied> implied_;
  std::vector<Change> later_;
};

Path path_to(const Item& item);

}  // namespace parse::document
