#include "cli/run/query_setup.hpp"

#include "cli/options/file_kinds.hpp"
#include "cli/run/document_setup.hpp"
#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

std::vector<Source> sources_of(std::string_view option, const std::vector<std::string>& texts) {
  std::vector<Source> sources;
  sources.reserve(texts.size());
  for (const std::string& text : texts) sources.push_back(register_source(concat('<', option, '>'), text));
  return sources;
}

std::size_t most_groups(const RuleScan& scan) {
  std::size_t most = 0;
  for (const SharedPattern& regex : scan.regexes()) most = std::max(most, regex->traits.groups.size());
  return most;
}

Numbered choose_numbered(const Options& options, const Recipe& recipe, const RuleScan& scan) {
  if (recipe.document) return Numbered::parts;
  if (options.query.separator || !options.has_rules()) return Numbered::cuts;
  if (scan.survey().keeps || recipe.settings.product == Product::collect) return Numbered::cells;
  // Where every group has a name, the words give the same and have those names.
  const std::size_t groups = most_groups(scan);
  if (groups > 0 && (groups != scan.fields().size() || scan.regexes().size() > 1 || !options.has_patterns()))
    return Numbered::groups;
  if (scan.survey().sets_words || recipe.settings.nodes_of_record == Nodes::none) return Numbered::words;
  return recipe.settings.nodes_of_record == Nodes::parts ? Numbered::parts : Numbered::rule_nodes;
}

std::string advice_for(Numbered numbered) {
  if (numbered == Numbered::cuts)
    return "; fields are $1, $2 and so on, unless --header names them or -g gives a grammar, such as jsonl";
  if (numbered == Numbered::cells) return "; cells are $1, $2 and so on, and --header names them from the first row";
  return "; fields come from copy, keep or a group in the rules, or from -F";
}

}  // namespace

void add_query(Recipe& recipe, const Options& options, const Survey& survey, bool lingukit) {
  const QueryOptions& query = options.query;
  Settings& settings = recipe.settings;
  recipe.is_query = true;
  settings.asks_to_accept = options.replacement || survey.edits;
  if (!settings.asks_to_accept)
    settings.product = recipe.whole() && survey.collects ? Product::collect : Product::record;
  if (settings.makes_records() && settings.input != InputKind::block && !query.separator)
    settings.nodes_of_record = survey.marks_parts && !survey.keeps && !survey.marks_layout ? Nodes::parts
                               : lingukit                                                  ? Nodes::rules
                                                                                           : Nodes::none;
  recipe.hints_at_near_misses = false;
  if (settings.asks_to_accept) return;
  settings.counts_empty = query.separator && options.has_patterns();
  settings.keeps_elements = settings.first_match_only = settings.lists_matches = false;
  settings.leaves_out_cells = true;

  io::WriteOptions& write = recipe.write;
  write.file_names = options.file_names.value_or(options.recursive && !query.waits_for_end());
  const std::optional<std::string_view> own_format = format_of_input(options);
  const bool needs_label_columns = (write.file_names || write.line_numbers) && own_format && own_format != "jsonl";
  recipe.prints_as_read = query.is_given() && query.select.empty() && !query.has_totals() && !options.format &&
                          options.print != PrintChoice::fields && !needs_label_columns;
  write.format = io::format_named(options.format          ? std::string_view(*options.format)
                                  : recipe.prints_as_read ? "lines"
                                                          : own_format.value_or("lines"))
                     .value();
  write.spaces_rows = options.paragraphs && recipe.prints_as_read;
  write.none = "";
  write.nests_as_json = settings.nodes_of_record == Nodes::parts;
  write.header = write.one_whole_input = false;
}

query::Request make_request(const Options& options, const Recipe& recipe) {
  const QueryOptions& query = options.query;
  return {.where = sources_of("where", query.where),
          .unique = sources_of("unique", query.unique),
          .select = sources_of("select", query.select),
          .group_by = sources_of("group-by", query.group_by),
          .totals = sources_of("totals", query.totals),
          .sort = sources_of("sort", query.sort),
          .top = query.top,
          .gives_rows = recipe.writes_rows() && recipe.gives_rows_of_query(),
          .prints_as_read = recipe.prints_as_read,
          .prints_values = prints_values(options, recipe),
          .of_matches = {.engine = options.engine == Engine::native ? Engine::automatic : options.engine,
                         .exact_case = query.has_exact_case}};
}

query::Layout make_layout(const Options& options, const Recipe& recipe, const RuleScan& scan,
                          const UserProgram& program) {
  const Settings& settings = recipe.settings;
  query::Layout layout;
  layout.numbered = choose_numbered(options, recipe, scan);
  layout.separator = options.query.separator.value_or(" ");
  layout.has_long_lines = options.has_long_lines();
  layout.is_binary = settings.input == InputKind::binary && layout.numbered != Numbered::cuts;
  layout.is_in_lines = options.by_lines() && !options.gives_matches();
  layout.advice = advice_for(layout.numbered);
  if (recipe.document) {
    layout.holds_values = true;
    layout.has_columns = options.header && recipe.document->records.steps.empty();
    layout.certainty = Certainty::awaited;
    return layout;
  }
  // As in the writer, a header leaves rows alone that have names of their own.
  const bool has_own_names = layout.numbered == Numbered::cells
                                 ? !scan.cell_names().empty()
                                 : layout.numbered != Numbered::groups || scan.survey().sets_words;
  layout.has_header = options.header && (layout.numbered == Numbered::cuts || !has_own_names);

  const auto add_name = [&](const Value& word) {
    if (std::ranges::count(layout.names, word.symbol().name()) == 0) layout.names.emplace_back(word.symbol().name());
  };
  std::ranges::for_each(scan.cell_names(), add_name);
  if (settings.makes_records()) std::ranges::for_each(scan.fields(), add_name);
  if (layout.numbered == Numbered::rule_nodes) layout.names = program.lingukit_rule_names();
  if (layout.numbered == Numbered::groups) layout.most_fields = most_groups(scan);
  if (layout.numbered == Numbered::words) layout.most_fields = scan.fields().size();

  const bool code_may_name_cells = layout.numbered == Numbered::cells && !layout.has_header &&
                                   scan.survey().runs_code &&
                                   (scan.cell_names().empty() || scan.code().findings().makes_words);
  layout.names_cells = layout.numbered == Numbered::cells && (!scan.cell_names().empty() || code_may_name_cells);
  if (layout.has_header || code_may_name_cells || settings.nodes_of_record == Nodes::parts)
    layout.certainty = Certainty::awaited;
  return layout;
}

}  // namespace parse::cli
