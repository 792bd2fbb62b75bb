// Bytecode as code for this processor.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/native/bytecode.hpp"

namespace parse::native {

struct MachineCode {
  // Gives the position after a match, `support_failed` or `support_abandoned`.
  std::size_t (*entry)(Registers& registers, std::size_t position) = nullptr;
  const void* tables = nullptr;
  std::shared_ptr<const void> memory;
};

// Throws NeedsInterpreter where there is no emitter, or the system refuses executable memory.
MachineCode emit(const Bytecode& bytecode);

// Pages that `fill` writes first, and that then become executable. They are never both.
std::shared_ptr<const void> executable_memory(std::size_t size, const std::function<void(void*)>& fill);

}  // namespace parse::native
