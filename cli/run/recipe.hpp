// Every decision that follows from the options and from what the rules hold.
#pragma once

#include "cli/options/options.hpp"
#include "cli/run/encoding_declaration.hpp"
#include "engine/match/matcher.hpp"
#include "io/input.hpp"
#include "io/writer.hpp"

namespace parse {

// What becomes of the engine's results.
enum class Delivery {
  nothing,
  logic,       // true or false for each file
  count,       // a number for each file
  rows,        // rows or trees, through the writer
  line_logic,  // a row of true or false for each line
  text_rows,   // the modified input as rows, for a format or for labels
  text,        // the modified input, as it was saved
  diff,
  in_place,
};

struct Recipe {
  Printed printed = Printed::none;
  Delivery delivery = Delivery::nothing;
  Settings settings;
  ReadOptions read;
  WriteOptions write;
  std::shared_ptr<EncodingDeclaration> declaration;  // if the grammar has a rule for that
  bool edits = false;                                // the rules can change their input
  bool needs_one_writer = false;                     // a table places cells under the names of its first row
  bool only_checks_rows = false;                     // --header holds them to its length, though they are not printed
  // If set, the logic or the count of each file is written as a row.
  std::optional<WriteOptions> summary;
  bool warns_of_stray_bytes = false;
  bool hints_at_short_lines = false;
  bool hints_at_carriage_returns = false;
  bool keeps_lines_apart = false;  // where the modified text of one input follows that of another
  bool hides_top_rule = false;

  bool whole() const { return settings.mode == Mode::whole; }
  bool writes_rows() const {
    return only_checks_rows || (delivery >= Delivery::rows && delivery <= Delivery::text_rows);
  }
  bool reads_on_any_thread() const { return !declaration || declaration->parallel(); }
  bool rewrites() const { return delivery >= Delivery::text; }
};

Recipe make_recipe(const Options& options, const Survey& survey, bool lingukit);

// For --verbose.
std::string describe(const Recipe& recipe);

}  // namespace parse
