// Bundled grammars run in contexts of their own, so that no definition of the user's can disturb them.
#pragma once

#include <span>

#include "cli/options/options.hpp"
#include "engine/eval/runtime.hpp"

namespace parse::cli {

// Binds the code to a new context, whose words start as predefined or as `given`, and runs it.
Ref<Context> evaluate_privately(Runtime& runtime, const Value& code, std::span<const WordOption> given);

// Makes the exported patterns known. Each file is loaded when one of its patterns is first used.
void provide_patterns(Runtime& runtime);

}  // namespace parse::cli
