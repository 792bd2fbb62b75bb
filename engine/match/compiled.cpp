#include "engine/match/compiled.hpp"

#include "engine/native/lowering.hpp"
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

bool CompiledRules::generate_code() {
  try {
    auto generated = std::make_unique<NativeRules>(NativeRules{lower(*tree), {}});
    generated->code = emit(generated->program);
    generated->program.functions = {};
    native = std::move(generated);
  } catch (const NeedsInterpreter& refusal) {
    reason = refusal.reason;
  }
  return native != nullptr;
}

}  // namespace parse
