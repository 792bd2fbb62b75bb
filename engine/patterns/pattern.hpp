// What `regex` matches: a regular expression, or any of a list of strings.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/patterns/outline.hpp"
#include "engine/value/extent.hpp"
#include "engine/value/source.hpp"
#include "engine/value/utf8.hpp"

namespace parse {

// Where a match must end. A pattern goes back into itself to find one that does.
enum class MatchEnd : std::uint8_t { anywhere, word, text };

inline constexpr Extent no_extent{no_match, no_match};

// A pattern's working state, which belongs to one thread. Assertions see all of `text`.
class Searcher {
 public:
  virtual ~Searcher() = default;

  // The match at `from`, or unless `anchored` the first from there on.
  virtual std::optional<Extent> find(std::string_view text, std::size_t from, bool anchored) = 0;
  // For a match that `find` gave. A group that took no part gets `no_extent`.
  virtual void find_groups(std::string_view /*text*/, Extent /*match*/, std::span<Extent> /*groups*/) {}
  virtual bool occurs_in(std::string_view text) { return find(text, 0, false).has_value(); }
  // A position in the first line from `from` that may hold a match, or the size. See `PatternTraits::finds_lines`.
  virtual std::size_t find_line(std::string_view lines, std::size_t from) = 0;
};

struct PatternTraits {
  Outline outline;                  // it matches at least what the pattern does
  bool is_exact = false;            // and no more
  std::vector<std::string> groups;  // their names, or empty
  bool looks_behind = false;
  bool tests_text_start = false;
  bool tests_end = false;
  bool finds_lines = true;  // many lines can be searched in one go; with `tests_end`, only if none holds CR
  bool beyond_ascii = false;
  bool names_carriage_return = false;
};

// It never changes, so threads can share it.
class Pattern {
 public:
  virtual ~Pattern() = default;
  virtual std::unique_ptr<Searcher> make_searcher() const = 0;

  PatternTraits traits;
  std::string description;
};

using SharedPattern = std::shared_ptr<const Pattern>;

struct RegexSource {
  std::string_view text;
  SourceLocation location = {};
  bool is_verbatim = true;  // the text stands at that location as it is, so an error can point into it
};

// The sources are alternatives. Throws Error with the id `invalid_regex`.
SharedPattern make_regex(std::span<const RegexSource> sources, MatchEnd end, bool binary);
inline constexpr std::string_view invalid_regex = "invalid-regex";

// Of the strings that match at one place, the longest wins.
SharedPattern make_string_set(std::vector<std::string> strings, MatchEnd end, bool binary);

// What `word-char` holds. In binary input, no byte beyond ASCII belongs to a word.
CharSet word_characters(bool binary);
bool may_end_match(MatchEnd end, std::string_view text, std::size_t position, bool binary);

// The calling thread's searcher. The last few are kept, with what they have learnt.
std::shared_ptr<Searcher> searcher_for(const SharedPattern& pattern);

}  // namespace parse
