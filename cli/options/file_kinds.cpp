#include "cli/options/file_kinds.hpp"

#include "cli/text/text.hpp"
#include "engine/eval/spelling.hpp"

namespace parse::cli {
namespace {

struct FileKind {
  std::string_view ending;
  std::string_view grammar;
  bool has_header;
  bool is_format;  // of output, by the grammar's name
};

constexpr FileKind file_kinds[] = {
    {".csv", "csv", true, true},       {".tsv", "tsv", true, true},     {".jsonl", "jsonl", false, true},
    {".ndjson", "jsonl", false, true}, {".json", "json", false, false}, {".toml", "toml", false, false},
    {".ini", "ini", false, false},     {".xml", "xml", false, false},   {".msgpack", "msgpack", false, false}};

// Its grammar is empty for text that is cut at blanks.
FileKind kind_of(std::string_view path) {
  std::string name = ascii_lowercase(path);
  for (const std::string_view compressed : {".gz", ".bz2", ".xz", ".zst", ".zstd"}) {
    if (name.ends_with(compressed)) name.resize(name.size() - compressed.size());
  }
  const auto* const found =
      std::ranges::find_if(file_kinds, [&](const FileKind& kind) { return name.ends_with(kind.ending); });
  return found != std::end(file_kinds) ? *found : FileKind{};
}

// Lines that are cut at blanks have no other parts.
bool is_for_columns(const Options& options) {
  const auto is_field = [](const std::string& path) { return path.starts_with('$'); };
  return options.header || !options.query.has_paths() || is_field(options.query.get.value_or("")) ||
         std::ranges::any_of(options.query.edits, is_field, &EditOption::path);
}

}  // namespace

bool has_name_of_csv(const std::string& path) { return kind_of(path).grammar == "csv"; }

void include_by_grammar(Options& options) {
  if (!options.recursive || !options.include.empty() || !options.query.has_paths()) return;
  for (const SourceOption& source : options.sources) {
    for (const FileKind& kind : file_kinds) {
      if (source.kind == SourceOption::Kind::name && source.value == kind.grammar)
        options.include.push_back(concat('*', kind.ending));
    }
  }
}

void choose_grammar_by_name(Options& options) {
  const std::vector<std::string>& names =
      options.recursive && !options.include.empty() ? options.include : options.files;
  const FileKind kind = names.empty() ? FileKind{} : kind_of(names.front());
  for (const std::string& name : names) {
    if (kind_of(name).grammar != kind.grammar)
      throw UsageError(concat("by their names, ", names.front(), " and ", name,
                              " differ in format; name one for all with -g or -F"));
  }
  if (kind.grammar.empty() && !is_for_columns(options)) {
    // As for jq.
    const bool is_piped = !options.recursive && std::ranges::count(names, standard_input_operand) == std::ssize(names);
    if (!is_piped) {
      throw UsageError(concat(options.recursive ? "under -R, no --include tells the format"
                                                : concat("the name ", names.front(), " tells no format"),
                              "; give a grammar with -g or -f, or a separator with -F"));
    }
    options.sources.push_back({SourceOption::Kind::name, "json"});
  }
  if (kind.grammar.empty()) return;
  options.sources.push_back({SourceOption::Kind::name, std::string(kind.grammar)});
  options.header = options.header || kind.has_header;
  options.decompress = true;  // as text is
}

std::optional<std::string_view> format_of_input(const Options& options) {
  if (options.sources.size() != 1 || options.sources.front().kind != SourceOption::Kind::name) return std::nullopt;
  const auto* const found = std::ranges::find(file_kinds, options.sources.front().value, &FileKind::grammar);
  return found != std::end(file_kinds) && found->is_format ? std::optional(found->grammar) : std::nullopt;
}

}  // namespace parse::cli
