// Finds grammars by name, reads them, and lists them.
#include "cli/load/catalog.hpp"

#include <dirent.h>
#include <strings.h>
#include <unistd.h>

#include <cstdlib>
#include <map>
#include <memory>

#include "cli/options/file_kinds.hpp"
#include "cli/text/text.hpp"
#include "engine/value/error.hpp"
#include "io/input/input.hpp"
#include "io/system/path_parts.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t title_column = 22;

std::vector<std::string_view> path_folders() {
  const char* path = std::getenv("PARSE_PATH");
  return split_at(path != nullptr ? path : "", ':');
}

const EmbeddedGrammar* find_bundled(std::string_view name) {
  for (const EmbeddedGrammar& grammar : embedded_grammars()) {
    if (grammar.name == name || grammar.file_name == name) return &grammar;
  }
  return nullptr;
}

// By name. As in `find_grammar`, the first folder wins.
std::map<std::string, std::string> grammars_on_path() {
  std::map<std::string, std::string> found;
  for (const std::string_view folder : path_folders()) {
    const std::unique_ptr<DIR, int (*)(DIR*)> entries(opendir(std::string(folder).c_str()), closedir);
    while (const dirent* entry = entries ? readdir(entries.get()) : nullptr) {
      const std::string_view file = entry->d_name;
      for (const std::string_view suffix : grammar_suffixes) {
        if (file.ends_with(suffix))
          found.emplace(file.substr(0, file.size() - suffix.size()), concat(folder, '/', file));
      }
    }
  }
  return found;
}

std::string list_line(std::string_view name, std::string_view title) {
  return concat(padded(concat("  ", name), title_column), title, '\n');
}

}  // namespace

GrammarPlace find_grammar(std::string_view name) {
  for (const std::string_view folder : path_folders()) {
    for (const std::string_view suffix : grammar_suffixes) {
      std::string path = concat(folder, '/', name, suffix);
      if (access(path.c_str(), F_OK) == 0) return {std::move(path)};
    }
  }
  if (const EmbeddedGrammar* grammar = find_bundled(name)) return place_of(*grammar);
  if (find_exporter(name) != nullptr) {
    throw UsageError(concat(name, " is a pattern, which needs no -g: use it as a rule, as in parse -a ", name));
  }
  std::vector<std::string_view> names;
  for (const EmbeddedGrammar& grammar : embedded_grammars()) names.push_back(grammar.name);
  throw UsageError(concat("there is no grammar called \"", name, "\"; --list describes ", join_with(names, ", ")));
}

GrammarPlace find_grammar_or_pattern(std::string_view name) {
  const EmbeddedGrammar* exporter = find_exporter(name);
  const bool is_grammar = find_bundled(name) != nullptr || grammars_on_path().contains(std::string(name));
  return exporter != nullptr && !is_grammar ? place_of(*exporter) : find_grammar(name);
}

GrammarPlace find_beside(const GrammarPlace& includer, std::string_view path) {
  if (const EmbeddedGrammar* grammar = includer.bundled != nullptr ? find_bundled(path) : nullptr) {
    return place_of(*grammar);
  }
  if (path.starts_with('/')) return {std::string(path)};
  return {concat(io::folder_of(includer.path), path)};
}

const EmbeddedGrammar* find_exporter(std::string_view pattern) {
  for (const EmbeddedPattern& known : embedded_patterns()) {
    if (known.name.size() == pattern.size() && strncasecmp(known.name.data(), pattern.data(), pattern.size()) == 0) {
      return find_bundled(known.grammar);
    }
  }
  return nullptr;
}

std::string read_grammar_text(const GrammarPlace& place) {
  if (place.bundled != nullptr) return std::string(place.bundled->source);
  try {
    return io::read_text(place.path);
  } catch (const Error& error) {
    const bool means_bundled = find_bundled(place.path) != nullptr && access(place.path.c_str(), F_OK) != 0;
    const std::string advice = means_bundled ? "; for the bundled grammar, write -g " + place.path : "";
    throw Error(error.kind(), error.id(), concat(place.path, ": ", error.what(), advice));
  }
}

Source register_grammar(const GrammarPlace& place) { return register_source(place.path, read_grammar_text(place)); }

std::string grammar_list() {
  std::string text = "Grammars, for -g NAME:\n";
  for (const EmbeddedGrammar& grammar : embedded_grammars()) text += list_line(grammar.name, grammar.title);
  for (const auto& [name, path] : grammars_on_path()) text += list_line(name, path);
  text += "\nPatterns, for use in any rules:\n";
  for (const EmbeddedPattern& pattern : embedded_patterns()) text += list_line(pattern.name, pattern.title);
  return text;
}

}  // namespace parse::cli
