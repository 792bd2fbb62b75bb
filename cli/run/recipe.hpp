// Every decision that follows from the options and from what the rules hold.
#pragma once

#include "cli/load/template.hpp"
#include "cli/options/options.hpp"
#include "cli/run/encoding_declaration.hpp"
#include "engine/document/editor.hpp"
#include "engine/match/matcher.hpp"
#include "io/formats/writer.hpp"
#include "io/input/input.hpp"

namespace parse::cli {

// What becomes of the engine's results.
enum class Presentation {
  nothing,
  logic,       // true or false for each file
  count,       // a number for each file
  names,       // of the files that have a result, or none
  rows,        // rows or trees, through the writer
  line_logic,  // a row of true or false for each line
  text_rows,   // the modified input as rows, for a format or for labels
  text,        // the modified input, as it was saved
  diff,
  in_place,
  annotation,  // the input, with what took each part
};

struct Recipe {
  PrintChoice printed = PrintChoice::none;
  Presentation presentation = Presentation::nothing;
  Settings settings;
  io::ReadOptions read;
  io::WriteOptions write;
  std::shared_ptr<EncodingDeclaration> declaration;  // if the grammar has a rule for that
  std::shared_ptr<const Template> replacement;
  bool is_query = false;                      // the records go through one, if only to give their fields
  bool prints_as_read = false;                // its records
  std::shared_ptr<const SharedPlan> starts;   // the rules of --starts
  std::optional<document::Request> document;  // if the records are values of one
  bool guards_formula = false;                // in the text of an edit
  bool has_long_lines = false;
  bool has_context = false;
  std::optional<std::size_t> max_count;
  bool needs_one_result = false;  // of each input
  bool edits = false;             // the rules can change their input
  bool prints = false;            // their code can
  bool runs_code = false;         // of their own
  bool only_checks_rows = false;  // --header holds them to its length, though they are not printed
  // If set, the logic, the count or the name of each file is written as a row.
  std::optional<io::WriteOptions> summary;
  bool warns_of_stray_bytes = false;
  bool hints_at_near_misses = false;
  bool hints_at_carriage_returns = false;
  bool keeps_lines_apart = false;  // where the modified text of one input follows that of another
  bool hides_top_rule = false;
  bool advises_on_short_match = true;
  std::size_t data_size = 0;     // of all values, before any input is read
  bool sets_file_name = true;    // unless the user has taken that word
  bool names_each_file = false;  // and the rules may read it

  bool whole() const { return settings.mode == Mode::whole; }
  bool edits_by_path() const { return document && !document->changes.empty(); }
  bool gives_rows_of_query() const { return is_query && !settings.asks_to_accept && !edits_by_path(); }
  bool writes_rows() const {
    return only_checks_rows || presentation == Presentation::rows || presentation == Presentation::line_logic ||
           presentation == Presentation::text_rows;
  }
  bool rewrites() const {
    return presentation == Presentation::text || presentation == Presentation::diff ||
           presentation == Presentation::in_place;
  }
};

// Throws UsageError if the options have no meaning for such rules.
Recipe make_recipe(const Options& options, const Survey& survey, bool lingukit);

InputKind input_kind_of(const Switches& switches);

// What the options alone say of reading. A recipe adds what follows from the rules.
io::ReadOptions reading_asked_for(const Options& options);

// For --verbose.
std::string describe(const Recipe& recipe);

}  // namespace parse::cli
