#include "cli/run/prepared_rules.hpp"

#include "cli/advice/doubts.hpp"
#include "cli/load/search.hpp"
#include "cli/run/long_lines.hpp"

namespace parse::cli {
namespace {

const Value& with_separate_alternatives(Runtime& runtime, const Value& rules) {
  separate_alternatives(runtime, rules);
  return rules;
}

void provide_place_words(Runtime& runtime, UserProgram& program, const RuleScan& scan, Recipe& recipe) {
  recipe.settings.counts_lines = program.scan_end().names(Value::word(Symbol::intern(line_number_word)));
  const Symbol file_name = Symbol::intern(file_name_word);
  recipe.sets_file_name = runtime.global(file_name).is(Type::unset) || runtime.global(file_name).is(Type::none);
  recipe.names_each_file =
      recipe.sets_file_name && (recipe.replacement || program.encoding_rule() || scan.is_read(Value::word(file_name)));
}

}  // namespace

PreparedRules::PreparedRules(Runtime& runtime, UserProgram& program, const Options& options, Console& console,
                             Tally& tally)
    : top(program.top_rule()), scan(runtime, with_separate_alternatives(runtime, top.rules), options.switches.binary) {
  if (scan.regex_fault()) throw Error(*scan.regex_fault());
  scan.protect_patterns();
  tally.doubts = doubts_about(runtime, scan);
  if (!options.switches.block && are_unquoted(top.rules)) tally.fault_in_rules = top.rules.items().front().location();
  Survey survey = scan.survey();
  survey.beyond_ascii |= options.whole_words;
  recipe = make_recipe(options, survey, program.uses_lingukit());
  if (options.replacement) recipe.replacement = std::make_shared<Template>(*options.replacement, runtime, scan);
  if (program.starts_rules()) recipe.starts = share_starts(runtime, *program.starts_rules(), recipe.settings);
  provide_place_words(runtime, program, scan, recipe);
  if (recipe.is_query) query = std::make_unique<QueryRun>(runtime, options, recipe, scan, program);
  if (query && query->reads_words_of_rules()) recipe.settings.words_outlive = true;
  recipe.data_size = memory_in_use();

  const bool keeps_names = recipe.printed == PrintChoice::tree;
  searched = options.whole_words  ? for_whole_words(runtime, top.rules, scan.survey(), options, keeps_names)
             : recipe.replacement ? inside_row(runtime, top.rules, scan.survey())
                                  : top.rules;
  const bool fills_template = recipe.replacement && recipe.settings.product == Product::record;
  Plan::TraceOutput trace;
  if (options.trace) trace = [&console](std::string_view text) { console.write_error(text); };
  plan = std::make_unique<Plan>(runtime, fills_template ? recipe.replacement->around(searched) : searched,
                                recipe.settings, trace);
  if (fills_template && survey.keeps) recipe.replacement->check_cells(plan->most_cells());
  choose_pieces(plan->cuts(), recipe.read);
  recipe.read.whole |= recipe.document && recipe.document->form.has_header;
  recipe.hides_top_rule = top.is_formality;
  if (const std::optional<Value> rule = program.encoding_rule()) {
    recipe.declaration = std::make_shared<EncodingDeclaration>(runtime, *rule);
    recipe.read.declared_encoding = std::bind_front(&EncodingDeclaration::find, recipe.declaration);
  }
}

void choose_pieces(Cuts cuts, io::ReadOptions& read) {
  read.whole = cuts == Cuts::nowhere;
  read.cuts_anywhere = cuts == Cuts::anywhere;
  read.holds_records = cuts == Cuts::anywhere_in_records;
}

}  // namespace parse::cli
