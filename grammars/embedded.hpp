// The files of grammars/, embedded at build time. The tables are constant data, so they cost nothing at start-up.
//
// A Red file's header gives its line for --list, and one line for each pattern that is known without -g:
//
//   Red [
//       title:    "IP addresses"
//       standard: "RFC 3986"
//       case:     true
//       exports:  [
//           ipv4 "an IPv4 address"
//           ipv6 "an IPv6 address"
//       ]
//   ]
//
// A Lingukit file's title is the comment on its first line. The build extracts all of this into the tables below.
#pragma once

#include <span>
#include <string_view>

namespace parse {

struct EmbeddedGrammar {
  // For -g and --show: the file name without its suffix. Where a Red file has that name, a Lingukit file keeps its own.
  std::string_view name;
  std::string_view file_name;
  std::string_view title;
  std::string_view source;
};

struct EmbeddedPattern {
  std::string_view name;
  std::string_view title;
  std::string_view grammar;  // the name of the grammar that defines it
};

// Both are sorted by name.
std::span<const EmbeddedGrammar> embedded_grammars();
std::span<const EmbeddedPattern> embedded_patterns();

}  // namespace parse
