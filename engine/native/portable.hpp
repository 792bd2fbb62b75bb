// The second back end of bytecode: it interprets the instructions, on any processor and without executable memory.
#pragma once

#include "engine/native/machine_code.hpp"

namespace parse::native {

MachineCode make_portable(const Bytecode& bytecode);

}  // namespace parse::native
