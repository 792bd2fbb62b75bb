// The functions by which a grammar says how its format is written. parse-documents(7) lists them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"

namespace parse::document {

// For an edit that the format, or its grammar, cannot make.
inline constexpr const char* invalid_edit = "invalid-edit";
[[noreturn]] void refuse_edit(const std::string& reason);

using OptionalText = std::optional<std::string_view>;

// Each gives nothing if the grammar lacks that function, and throws Error if the function gives none.
class Writers {
 public:
  using Text = std::optional<std::string>;

  // With a separator, that is all that the format has.
  Writers(Runtime& runtime, bool is_binary, std::optional<std::string> separator)
      : runtime_(runtime), is_binary_(is_binary), separator_(std::move(separator)) {}

  Text text(std::string_view text, OptionalText old, OptionalText name);
  Text literal(std::string_view text, OptionalText old, OptionalText name);
  Text content(std::string_view source, std::string_view old, OptionalText name);
  Text member(std::span<const std::string> names, std::string_view source, OptionalText between);
  Text section(std::span<const std::string> names);
  Text element(std::span<const std::string> names, std::string_view source);
  Text map(std::string_view member);
  Text list(std::string_view item);
  Text count(std::size_t count, std::string_view old);
  std::string separator();

  bool writes_sections();
  bool writes_maps();

 private:
  Value defined(Symbol word);
  Text call(Symbol word, std::initializer_list<Value> arguments);
  Value source_value(OptionalText source) const;

  Runtime& runtime_;
  const bool is_binary_;
  const std::optional<std::string> separator_;

  const Symbol text_ = Symbol::intern("write-text");
  const Symbol literal_ = Symbol::intern("write-literal");
  const Symbol content_ = Symbol::intern("write-content");
  const Symbol member_ = Symbol::intern("write-member");
  const Symbol section_ = Symbol::intern("write-section");
  const Symbol element_ = Symbol::intern("write-element");
  const Symbol map_ = Symbol::intern("write-map");
  const Symbol list_ = Symbol::intern("write-list");
  const Symbol count_ = Symbol::intern("write-count");
  const Symbol separator_word_ = Symbol::intern("write-separator");
};

}  // namespace parse::document
