#include "engine/match/compiled.hpp"

#include "engine/native/lowering.hpp"
#include "engine/native/portable.hpp"
#include "engine/rules/optimiser.hpp"

namespace parse {

bool CompiledRules::analyse(Runtime& runtime, const Reach& reach, const BuildOptions& options) {
  try {
    tree = build_tree(runtime, rules, reach, options);
    optimise(*tree);
  } catch (const NeedsInterpreter& refusal) {
    tree.reset();
    reason = refusal.reason;
  }
  return tree != nullptr;
}

void CompiledRules::generate_code(bool wants_machine_code) {
  auto generated = std::make_unique<NativeRules>(NativeRules{lower(*tree), {}, true});
  try {
    if (!wants_machine_code) throw NeedsInterpreter{"it was asked for"};
    generated->code = emit(generated->program);
    generated->portable = false;
  } catch (const NeedsInterpreter& refusal) {
    reason = refusal.reason + "; the rules run as portable code";
    generated->code = make_portable(generated->program);
  }
  native = std::move(generated);
}

}  // namespace parse
