// Where the text of a new entry goes, and what goes with one that is removed. It knows lines, indentation and
// separators, and copies them from the neighbours.
#pragma once

#include "engine/document/outline.hpp"
#include "engine/document/splices.hpp"
#include "engine/document/writers.hpp"

namespace parse::document {

class Layout {
 public:
  Layout(Outline& outline, Writers& writers, Splices& splices)
      : outline_(outline), writers_(writers), splices_(splices) {}

  // A member that is neither a section nor an element.
  bool is_plain(const Entry& entry) const;
  // The last of the most ordinary members of the container, or else one near it.
  std::optional<Entry> model_for(std::size_t container) const;
  // What stands between the name and the value of the model, if that can serve again.
  OptionalText between_in(std::size_t container) const;

  // `entries` are all that the container has.
  void add_after(std::span<const Entry> entries, std::size_t neighbour, const std::string& entry);
  void add_first(std::size_t container, const std::string& entry);
  // Each is on a line of its own, apart from what is before.
  void add_at_end(std::size_t container, const std::string& heading, OptionalText entry);
  void add_after_section(const Entry& section, const std::string& heading, const std::string& entry);
  // For an element that has no child yet: what its last piece becomes.
  std::string with_first_child(std::string_view piece, const std::string& child) const;

  void remove(std::span<const Entry> entries, const std::vector<bool>& is_removed);
  void remove_document(const Entry& document);
  // Of a container that has a `count`.
  void recount(std::size_t container, std::size_t count);

 private:
  struct Neighbours {
    std::optional<Extent> previous;
    std::optional<Extent> next;
    bool is_followed;  // by an entry that stays
  };

  std::string_view text(std::size_t begin, std::size_t end) const { return outline_.text({begin, end}); }
  std::size_t skip(std::size_t offset, std::string_view bytes) const;
  std::size_t skip_back(std::size_t offset, std::string_view bytes) const;
  bool starts_line(std::size_t offset) const;
  std::string_view indent_of(std::size_t offset) const;
  std::string_view indent_of_model(std::size_t container) const;
  std::size_t line_end(std::size_t offset) const;
  std::size_t next_line(std::size_t offset) const;
  std::size_t previous_line(std::size_t line) const;
  bool is_blank_line(std::size_t line) const;
  std::string newline() const;

  std::string separator_in(std::size_t container) const;
  std::optional<Extent> separator_after(std::size_t offset, std::string_view separator) const;
  bool is_plain_gap(std::size_t begin, std::size_t end, std::string_view separator) const;
  Extent reach(const Entry& entry) const;
  bool ends_line(const Entry& entry, std::optional<Extent> next) const;
  std::string lead_on_same_line(std::span<const Entry> entries, std::size_t neighbour,
                                const std::string& separator) const;
  void add_first_in_section(std::size_t section, const std::string& entry);
  void remove_lines(Extent extent, bool with_blank_lines);
  void remove_in_line(const Entry& entry, const Neighbours& neighbours, std::string_view separator);

  Outline& outline_;
  Writers& writers_;
  Splices& splices_;
};

}  // namespace parse::document
