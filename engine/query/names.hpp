// What the names in a query's code stand for: fields of the record, cells of an earlier stage, or nothing.
#pragma once

#include "engine/query/record.hpp"

namespace parse::query {

class Names {
 public:
  enum class Sees : std::uint8_t { fields_first, cells_first, only_cells };

  // An empty name is that of a cell which has none.
  Names(const Layout& layout, const std::vector<std::string>& cells, Sees sees)
      : layout_(layout), cells_(cells), sees_(sees) {}

  bool sees_record() const { return sees_ != Sees::only_cells; }
  bool may_refuse_name() const { return layout_.certainty == Layout::Certainty::closed; }
  // Of a word such as `$1`, or of a name that is known.
  std::optional<Field> find(const Value& word) const;
  std::optional<Field> find_named(std::string_view name) const;
  // These two throw Error where no record can have the field.
  Field numbered(std::int64_t number, SourceLocation location) const;
  Field named(std::string_view name, SourceLocation location, const std::optional<std::string>& near_word = {}) const;

  // What a cell that is just this field is called. It may be empty.
  std::string title_of(const Field& field) const;

 private:
  const Layout& layout_;
  const std::vector<std::string>& cells_;
  Sees sees_;
};

[[noreturn]] void refuse_query(SourceLocation location, const std::string& message);

// "; did you mean x?", or else the names, as a query would spell them.
std::string advice_on_name(std::string_view name, std::span<const std::string> names,
                           const std::optional<std::string>& near_word = {});

}  // namespace parse::query
