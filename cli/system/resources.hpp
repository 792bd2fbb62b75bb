// What this process may use of the machine.
#pragma once

#include <cstddef>

namespace parse::cli {

// The lower of the limits on the address space and on data, or the largest number.
std::size_t address_space_limit();
// That, or the physical memory if it is less.
std::size_t memory_of_process();
// That, or a container's quota, which is too slow to read at every start.
std::size_t usable_memory();

}  // namespace parse::cli
