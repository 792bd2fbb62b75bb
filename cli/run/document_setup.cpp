#include "cli/run/document_setup.hpp"

#include "cli/options/file_kinds.hpp"
#include "cli/run/schedule.hpp"
#include "cli/text/text.hpp"
#include "io/formats/formula.hpp"

namespace parse::cli {
namespace {

document::Path read_path(std::string_view option, const std::string& text) {
  try {
    return document::Path::read(text);
  } catch (const Error& error) {
    throw UsageError(concat(option, ' ', shell_word(text), ": ", error.what()));
  }
}

document::Change change_for(const EditOption& edit) {
  using Kind = document::Change::Kind;
  const Kind kind = edit.kind == EditOption::Kind::set   ? Kind::set
                    : edit.kind == EditOption::Kind::put ? Kind::put
                                                         : Kind::remove;
  return {kind, read_path(edit.flag(), edit.path), edit.text, concat(edit.flag(), ' ', shell_word(edit.path))};
}

}  // namespace

void check_rules_suit_paths(const Options& options, const Survey& survey) {
  if (survey.edits || survey.edits_in_code) throw UsageError("rules that edit cannot be used with a path");
  if (options.has_rules() && !survey.marks_parts)
    throw UsageError("these rules mark no parts with mark-as, so there are no paths; -S and -W read their fields");
}

void add_document(Recipe& recipe, const Options& options, const Survey& survey) {
  const QueryOptions& query = options.query;
  Settings& settings = recipe.settings;
  const bool needs_outline = survey.marks_layout && !survey.keeps && !query.separator && !settings.asks_to_accept &&
                             settings.input != InputKind::block;
  if (!query.has_paths() && !needs_outline) return;

  document::Request& request = recipe.document.emplace();
  request.form = {.is_binary = options.switches.binary && options.has_rules(),
                  .has_header = options.header,
                  .separator = options.has_rules() ? std::nullopt : std::optional(query.separator.value_or(" "))};
  request.form.may_have_quotes = std::ranges::any_of(options.files, has_name_of_csv);
  request.records = read_path("--get", query.get.value_or("."));
  request.keeps_carriage_returns = recipe.read.binary || recipe.read.raw_newlines || options.null_data;
  for (const EditOption& edit : query.edits) {
    document::Change& change = request.changes.emplace_back(change_for(edit));
    if (edit.kind != EditOption::Kind::set || !options.formula_guard || format_of_input(options) != "csv" ||
        !io::is_formula(change.text))
      continue;
    change.text.insert(0, "'");
    recipe.guards_formula = true;
  }

  settings.product = Product::document;
  settings.nodes_of_record = Nodes::none;
  settings.lists_edits = false;
  settings.streams_lists = recipe.whole() && settings.input == InputKind::text && !settings.prefix &&
                           query.edits.empty() && !options.header && !options.has_several_inputs() &&
                           request.records.fans_out() && !request.records.counts_backwards() &&
                           !size_of_text(options.files.front());
  settings.streams_records = !settings.streams_lists;
  recipe.needs_one_result = false;
  recipe.write.nests_as_json = true;
  recipe.write.none = recipe.prints_as_read ? "null" : "";
}

std::string_view advice_on_edit(const Options& options, const document::Change& edit) {
  const bool is_table = !options.has_rules() || format_of_input(options).value_or("jsonl") != "jsonl";
  if (is_table && !options.header && !edit.path.steps.empty() && !edit.path.steps.front().name.empty())
    return "; --header names the columns";
  if (edit.kind != document::Change::Kind::remove && edit.path.fans_out())
    return "; nothing is added through [] or .., but an edit adds to each record of --get";
  return "";
}

bool prints_values(const Options& options, const Recipe& recipe) {
  using io::OutputFormat;
  const OutputFormat format = recipe.write.format;
  return recipe.prints_as_read || format == OutputFormat::json || format == OutputFormat::jsonl ||
         (options.format && format == OutputFormat::red);
}

}  // namespace parse::cli
