// Finds the limits that the hardware, resource limits and a container set.
#include "cli/system/resources.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "engine/platform/platform.hpp"

namespace parse::cli {

std::size_t address_space_limit() {
  std::size_t lowest = std::numeric_limits<std::size_t>::max();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) lowest = std::min<std::size_t>(lowest, limit.rlim_cur);
  }
  return lowest;
}

std::size_t memory_of_process() {
  const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min(physical, address_space_limit());
}

std::size_t usable_memory() { return std::min(memory_of_process(), platform::memory_quota()); }

}  // namespace parse::cli
