// Chooses what is printed, and from that the settings of the engine, the reader and the writer.
#include "cli/run/recipe.hpp"

#include <unistd.h>

#include "cli/report/console.hpp"
#include "cli/run/document_setup.hpp"
#include "cli/run/query_setup.hpp"
#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

char separator_of(const Options& options) { return options.null_data ? '\0' : '\n'; }

Mode choose_mode(const Options& options) {
  if (options.by_lines()) return options.scans() ? Mode::scan_lines : Mode::lines;
  return options.scans() ? Mode::scan : Mode::whole;
}

PrintChoice choose_printed(const Options& options, const Survey& survey, bool lingukit) {
  const bool whole = choose_mode(options) == Mode::whole;
  if (options.in_place && !options.diff) return PrintChoice::input;
  if (options.quiet || options.count || options.listing != Listing::results) return PrintChoice::none;
  if (options.diff) return PrintChoice::input;
  if (options.annotate) return PrintChoice::annotation;
  if (options.print) return *options.print;
  // A line that does not match has nothing but its text.
  if (options.invert || options.has_context()) return PrintChoice::match;
  if (options.replacement || !options.query.edits.empty()) return PrintChoice::input;
  const bool is_for_people = options.format && io::is_aligned(io::format_named(*options.format).value());
  const bool prefers_fields =
      options.switches.prints_fields || (is_for_people && survey.marks_parts && !survey.collects);
  if (!survey.edits && (options.query.is_given() || (prefers_fields && !survey.keeps))) return PrintChoice::fields;
  if (options.query.is_given()) return PrintChoice::input;
  if (whole ? survey.collects : survey.keeps) return PrintChoice::collect;
  if (survey.edits) return PrintChoice::input;
  // Lingukit's own rules neither keep nor edit, so what does was added to them on purpose.
  if (lingukit) return PrintChoice::tree;
  if (options.format && survey.sets_words) return PrintChoice::fields;
  return whole ? PrintChoice::logic : PrintChoice::match;
}

Presentation presentation_of_input(const Options& options) {
  if (options.rewrites()) return options.diff ? Presentation::diff : Presentation::in_place;
  if (options.switches.block) return Presentation::rows;
  const bool spelled_as_it_is = !options.format || options.format == "lines" || options.format == "raw";
  const bool labelled =
      options.line_numbers || options.file_names.value_or(options.recursive && options.query.edits.empty());
  if (!spelled_as_it_is || labelled) return Presentation::text_rows;
  return options.previews_edits ? Presentation::diff : Presentation::text;
}

Presentation choose_presentation(const Options& options, PrintChoice printed) {
  switch (printed) {
    case PrintChoice::none:
      if (options.quiet || options.print) return Presentation::nothing;
      return options.count ? Presentation::count : Presentation::names;
    case PrintChoice::logic: return options.by_lines() ? Presentation::line_logic : Presentation::logic;
    case PrintChoice::input: return presentation_of_input(options);
    case PrintChoice::annotation: return Presentation::annotation;
    case PrintChoice::match:
    case PrintChoice::collect:
    case PrintChoice::fields:
    case PrintChoice::tree: break;
  }
  return Presentation::rows;
}

Product choose_product(const Options& options, const Recipe& recipe) {
  if (recipe.only_checks_rows) return Product::collect;
  switch (recipe.printed) {
    case PrintChoice::logic: return recipe.presentation == Presentation::line_logic ? Product::match : Product::none;
    case PrintChoice::match: return options.replacement ? Product::record : Product::match;
    case PrintChoice::collect: return Product::collect;
    case PrintChoice::input: return options.replacement ? Product::record : Product::input;
    case PrintChoice::fields: return Product::fields;
    case PrintChoice::tree: return Product::tree;
    case PrintChoice::annotation: return Product::annotation;
    case PrintChoice::none: break;
  }
  return Product::none;
}

io::RowKind choose_rows(const Options& options, const Recipe& recipe) {
  if (recipe.printed == PrintChoice::tree) return io::RowKind::tree;
  if (recipe.printed == PrintChoice::match)
    return options.by_lines() && !options.gives_matches() ? io::RowKind::matched_lines : io::RowKind::matched_text;
  if (recipe.printed == PrintChoice::collect && recipe.whole()) return io::RowKind::block;
  return recipe.printed == PrintChoice::input && options.switches.block ? io::RowKind::block : io::RowKind::kept;
}

io::OutputFormat choose_format(const Options& options, const Recipe& recipe, io::RowKind rows) {
  // Unlike JSON, it has nothing to warn of.
  if (recipe.only_checks_rows) return io::OutputFormat::raw;
  if (options.format) return io::format_named(*options.format).value();
  if (rows == io::RowKind::tree || recipe.presentation == Presentation::text_rows) return io::OutputFormat::lines;
  return recipe.whole() || rows == io::RowKind::block ? io::OutputFormat::red : io::OutputFormat::lines;
}

io::ReadOptions choose_reading(const Options& options, const Survey& survey, const Recipe& recipe) {
  io::ReadOptions read = reading_asked_for(options);
  read.raw_newlines |= survey.holds_carriage_return;
  // Edits, trees and reports work on the text around a line too.
  read.leaves_crlf = options.by_lines() && !options.has_long_lines() && !recipe.settings.strict &&
                     recipe.printed != PrintChoice::input && recipe.printed != PrintChoice::tree && !options.annotate;
  read.lines_ahead = survey.lines_ahead;
  read.rewrites = recipe.rewrites();
  return read;
}

io::WriteOptions choose_writing(const Options& options, const Recipe& recipe) {
  const bool several_files = options.has_several_inputs();
  const bool named_by_default = recipe.printed == PrintChoice::match || recipe.printed == PrintChoice::logic ||
                                recipe.presentation == Presentation::count || options.annotate;
  io::WriteOptions write;
  write.rows = choose_rows(options, recipe);
  write.format = choose_format(options, recipe, write.rows);
  write.one_whole_input = recipe.whole() && !several_files;
  write.header = options.header;
  write.file_names = options.file_names.value_or(options.recursive || (several_files && named_by_default));
  write.line_numbers = options.line_numbers;
  write.terminator = recipe.settings.separator;
  write.color = (recipe.writes_rows() || recipe.presentation == Presentation::names || options.annotate ||
                 (recipe.presentation == Presentation::count && options.color == ColorChoice::automatic)) &&
                uses_color(options.color, STDOUT_FILENO);
  // Scripts may know where --color always puts its codes.
  write.paints_separators = write.color && (options.has_context() || options.recursive || options.has_patterns() ||
                                            isatty(STDOUT_FILENO) != 0);
  write.marks_context = recipe.has_context;
  write.spaces_rows = options.paragraphs && !options.replacement && write.rows == io::RowKind::matched_lines;
  write.paints_matches = write.color && recipe.printed == PrintChoice::match && !options.invert;
  write.formula_guard = options.formula_guard;
  if (write.format == io::OutputFormat::chart || options.annotate) write.width = terminal_width(STDOUT_FILENO);
  return write;
}

// A lone `true` or count is valid in every format, but `FILE: true` is not.
std::optional<io::WriteOptions> choose_summary(const Options& options, const Recipe& recipe) {
  const io::WriteOptions& write = recipe.write;
  const bool lists = recipe.presentation == Presentation::names;
  const bool summarises =
      lists || recipe.presentation == Presentation::logic || recipe.presentation == Presentation::count;
  const io::OutputFormat format = io::format_named(options.format.value_or("lines")).value();
  const bool is_plain =
      format == io::OutputFormat::red || format == io::OutputFormat::lines || format == io::OutputFormat::raw;
  if (!summarises || is_plain) return std::nullopt;
  if (!lists && !options.has_several_inputs() && !write.file_names) return std::nullopt;
  return io::WriteOptions{
      .format = format, .file_names = write.file_names && !lists, .formula_guard = options.formula_guard};
}

Settings choose_settings(const Options& options) {
  Settings settings;
  settings.input = input_kind_of(options.switches);
  settings.mode = choose_mode(options);
  settings.engine = options.engine;
  settings.exact_case = options.switches.exact_case;
  settings.separator = separator_of(options);
  settings.invert = options.invert;
  settings.strict = options.switches.strict && options.by_lines();
  settings.part = options.part;
  settings.prefix = options.prefix;
  settings.ends_words = options.whole_words && !options.has_patterns();
  settings.nth = options.nth.value_or(0);
  settings.reports = !options.quiet && (options.listing == Listing::results || settings.strict);
  settings.words_outlive = !options.end.empty();
  return settings;
}

void check_rules_suit(const Options& options, const Survey& survey) {
  const bool edits = survey.edits || survey.edits_in_code;
  if (options.query.has_paths()) check_rules_suit_paths(options, survey);
  if (options.query.is_given() && (survey.edits || options.replacement)) {
    if (options.query.shapes_rows())
      throw UsageError("of a query, only -W and -F go with edits: they choose the matches that are edited");
    if (choose_mode(options) == Mode::whole || options.switches.block || options.switches.strict)
      throw UsageError("-W chooses among the matches of a search, so it cannot go with these rules and an edit");
  }
  if (options.replacement && edits) throw UsageError("-t replaces all of each match, so the rules cannot edit as well");
  if (options.has_context() && (edits || (survey.keeps && !options.invert && !options.print && !options.quiet)))
    throw UsageError(concat("-A, -B and -C add lines around the selected lines, but these rules ",
                            edits ? "edit them" : "keep cells; --print match gives the lines"));
  if (!options.rewrites() || edits || options.replacement || !options.query.edits.empty()) return;
  if (options.query.get) throw UsageError("--get edits nothing; -i and --diff need --set, --put or --delete");
  const std::string_view on_case =
      options.has_patterns() ? "; to ignore case, start the expression with (?i)" : "; literals ignore case already";
  throw UsageError(concat("the rules edit nothing; ",
                          options.in_place         ? "-i edits files in place, and needs"
                          : options.previews_edits ? "-i and --diff need"
                                                   : "--diff needs",
                          " -t, change, remove, insert or drop", options.in_place ? on_case : ""));
}

}  // namespace

InputKind input_kind_of(const Switches& switches) {
  if (switches.block) return InputKind::block;
  return switches.binary ? InputKind::binary : InputKind::text;
}

io::ReadOptions reading_asked_for(const Options& options) {
  io::ReadOptions read;
  read.binary = options.switches.binary;
  read.decompress = options.decompress;
  read.encoding = options.encoding.value_or("");
  read.is_only_encoding = options.is_only_encoding;
  read.raw_newlines = options.raw_newlines;
  read.separator = separator_of(options);
  return read;
}

Recipe make_recipe(const Options& options, const Survey& survey, bool lingukit) {
  check_rules_suit(options, survey);
  Recipe recipe;
  Settings& settings = recipe.settings = choose_settings(options);
  recipe.printed = choose_printed(options, survey, lingukit);
  recipe.presentation = choose_presentation(options, recipe.printed);
  recipe.has_long_lines = options.has_long_lines();
  recipe.has_context = options.has_context() && recipe.printed == PrintChoice::match;
  recipe.max_count = options.max_count;
  recipe.advises_on_short_match = !lingukit;
  recipe.only_checks_rows = options.header && !options.query.is_given() && !recipe.writes_rows() &&
                            !recipe.rewrites() && !options.invert && (recipe.whole() ? survey.collects : survey.keeps);
  recipe.read = choose_reading(options, survey, recipe);
  recipe.write = choose_writing(options, recipe);
  recipe.summary = choose_summary(options, recipe);
  recipe.edits = survey.edits || survey.edits_in_code;
  settings.warms_up = true;
  // Binary records may leave out bytes, and with them the lines that would have to be counted.
  settings.streams_records = !recipe.read.binary || (!options.line_numbers && !options.header);
  recipe.prints = survey.prints;
  recipe.runs_code = survey.runs_code;
  recipe.warns_of_stray_bytes = survey.beyond_ascii && settings.input == InputKind::text;
  recipe.hints_at_near_misses =
      settings.mode == Mode::lines && !settings.invert && !settings.strict && wants_hints(options);
  recipe.hints_at_carriage_returns = survey.set_names_carriage_return && settings.reports;
  recipe.keeps_lines_apart = options.format != "raw" && (!recipe.read.binary || options.by_lines());

  settings.product = choose_product(options, recipe);
  settings.counts_empty =
      options.replacement ? recipe.printed != PrintChoice::match
                          : options.has_patterns() && !options.gives_matches() && recipe.printed != PrintChoice::fields;
  settings.counts_matches = options.gives_matches() || (options.max_count && recipe.printed == PrintChoice::input);
  settings.keeps_elements = !options.replacement && recipe.whole() && recipe.write.format == io::OutputFormat::red;
  settings.needs_whole_lines = recipe.presentation == Presentation::text_rows;
  // Edits would move the matches that came before them.
  settings.lists_matches = !options.replacement && recipe.write.paints_matches && settings.mode == Mode::scan_lines &&
                           !settings.counts_matches && !recipe.edits;
  const bool keeps_bytes = recipe.read.binary || recipe.read.raw_newlines;
  settings.lists_edits = recipe.presentation == Presentation::diff || recipe.presentation == Presentation::text_rows ||
                         (recipe.rewrites() && !keeps_bytes);
  const bool only_logic = recipe.presentation == Presentation::nothing || recipe.presentation == Presentation::logic ||
                          recipe.presentation == Presentation::names;
  settings.first_match_only = only_logic && !recipe.only_checks_rows && !recipe.whole() && !settings.strict &&
                              !survey.runs_code && !settings.words_outlive;
  recipe.needs_one_result = settings.first_match_only && !options.query.has_totals();
  const bool gives_parts =
      recipe.printed == PrintChoice::fields && survey.marks_parts && !survey.sets_words && !survey.keeps;
  if (options.query.is_given() || gives_parts) add_query(recipe, options, survey, lingukit);
  if (recipe.is_query) add_document(recipe, options, survey);
  return recipe;
}

std::string describe(const Recipe& recipe) {
  static constexpr std::string_view inputs[] = {"text", "binary", "block"};
  static constexpr std::string_view modes[] = {"whole input", "lines", "scan", "scan within lines"};
  static constexpr std::string_view printed[] = {"none",  "logic",  "match", "collect",
                                                 "input", "fields", "tree",  "annotation"};
  const auto name = [](const auto& names, auto value) { return names[static_cast<std::size_t>(value)]; };
  std::string text =
      concat("input: ", name(inputs, recipe.settings.input), ", mode: ", name(modes, recipe.settings.mode),
             ", case: ", recipe.settings.exact_case ? "exact" : "ignored", ", print: ",
             recipe.presentation == Presentation::count   ? "count"
             : recipe.presentation == Presentation::names ? "names"
                                                          : name(printed, recipe.printed));
  if (recipe.writes_rows()) text += concat(", format: ", name(io::format_names(), recipe.write.format));
  return text;
}

}  // namespace parse::cli
