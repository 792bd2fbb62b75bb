// Whether rules for a whole input can be run record by record, and the programs for that.
#pragma once

#include "engine/match/compilation.hpp"
#include "engine/rules/record_shape.hpp"

namespace parse {

// A record may look back this many bytes.
inline constexpr std::size_t record_context = 256;

// What a run by records must know of the rules. Its constants are among those of the body.
struct RecordLayout {
  Constant whole_rules = Constant::none;
  Constant loop = Constant::none;
  std::vector<Constant> names;  // of the rules around the loop

  // Words that an attempt may read and then set, so that they must be put back before it is tried again.
  std::vector<Constant> carried_by_prologue;
  std::vector<Constant> carried;
  std::vector<Constant> read_by_prologue;
  std::vector<Constant> inherited;  // that the prologue may set for the records
  // Those of them that no record sets, if the rules depend on any. The body is then compiled anew for their values.
  std::vector<Constant> fixed;
};

struct RecordPlan {
  BoundProgram prologue;
  BoundProgram body;  // not compiled if there are fixed words
  RecordLayout layout;
};

// Compiles the body for the values that the fixed words have now.
BoundProgram specialise_body(Runtime& runtime, const RecordPlan& plan);

class RecordAnalysis {
 public:
  RecordAnalysis(Runtime& runtime, const BoundProgram& whole, const std::shared_ptr<RuleScan>& scan);

  // Why the rules need all of their input at once. The other methods need this to be empty.
  const std::string& obstacle() const { return obstacle_; }
  std::string obstacle_to_threads(bool several_inputs);
  std::vector<Value> words_set();
  std::string describe();
  RecordPlan compile();

 private:
  // The compilations of the two parts.
  struct Halves {
    RecordShape shape;
    Compilation prologue;
    Compilation body;
  };

  std::string find_obstacle(Runtime& runtime, const BoundProgram& whole, const std::shared_ptr<RuleScan>& scan);
  std::vector<Value> fixed_words();

  Value rules_;
  std::unique_ptr<Halves> halves_;
  std::string obstacle_;
};

}  // namespace parse
