// The second back end of a program: it interprets the instructions, on any processor and without executable memory.
#pragma once

#include "engine/native/machine_code.hpp"

namespace parse {

MachineCode make_portable(const Program& program);

}  // namespace parse
