// A path into a document, and how far a value has come along it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value/utf8.hpp"

namespace parse::document {

// Which of several. What is not known yet is `no_match`, and may turn out to be anything.
struct Place {
  std::size_t index = no_match;
  std::size_t count = no_match;
};

struct Step {
  enum class Kind : std::uint8_t {
    name,
    deep_name,
    index,
    field,  // an index that also counts members
    each,
  };

  bool is_numbered() const { return kind == Kind::index || kind == Kind::field; }
  bool selects(Place place) const;

  Kind kind = Kind::name;
  std::string name = {};
  std::int64_t index = 0;  // from 0, or backwards from -1
};

// Bit N tells that the way to a value has taken N steps. Only `..` makes that more than one number.
using States = std::uint64_t;

struct Path {
  static constexpr States start = 1;

  // Throws Error, whose message does not repeat the text.
  static Path read(std::string_view text);
  Path then(const Path& rest) const;

  States end() const { return start << steps.size(); }
  // For a member, or without a name for an item. An element also has a place among those of its name.
  States advance(States states, std::optional<std::string_view> name, Place place,
                 std::optional<Place> among_namesakes = {}) const;
  // Null unless there is just one that can be taken.
  const Step* only_step(States states) const;
  bool fans_out() const;
  bool counts_items(States states) const;
  bool counts_backwards() const;

  std::vector<Step> steps;
};

}  // namespace parse::document
