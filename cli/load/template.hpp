// The template of -t, with its names resolved.
#pragma once

#include "engine/interface/sink.hpp"
#include "engine/rules/rule_scan.hpp"
#include "io/system/byte_buffer.hpp"

namespace parse::cli {

// It holds no Value, so threads can share it.
class Template {
 public:
  // Throws Error, which points into the text.
  Template(const std::string& text, Runtime& runtime, const RuleScan& scan);

  // The rules, and after them a `keep` of each word that the template reads and that is no field. So the analyses see
  // those words being read.
  Value around(const Value& rules) const;
  // Throws unless a match of those rules can have every cell that is named by its number.
  void check_cells(std::size_t most_cells) const;

  void write(const MatchRecord& record, std::string_view matched, io::ByteBuffer& into) const;

 private:
  enum class Kind : std::uint8_t { text, match, group, cell, named_cell, field, word };
  struct Part {
    Kind kind;
    std::string text = {};
    std::size_t number = 0;  // from 0
    Symbol name = {};
    SourceLocation location = {};
  };

  class Reader;

  std::vector<Part> parts_;
  std::vector<Symbol> words_;
  std::vector<Symbol> cleared_words_;  // fields that code sets too, and that must not last from one match to the next
};

}  // namespace parse::cli
