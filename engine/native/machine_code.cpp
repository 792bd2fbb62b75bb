#include "engine/native/machine_code.hpp"

#include <sys/mman.h>

#include "engine/rules/builder.hpp"

namespace parse::native {

std::shared_ptr<const void> executable_memory(std::size_t size, const std::function<void(void*)>& fill) {
  void* pages = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw NeedsInterpreter{"the system has no memory for machine code"};
  std::shared_ptr<void> memory(pages, [size](void* start) { munmap(start, size); });
  fill(pages);
  // On AArch64, instructions are not fetched through the cache that the writes went to.
  __builtin___clear_cache(static_cast<char*>(pages), static_cast<char*>(pages) + size);
  if (mprotect(pages, size, PROT_READ | PROT_EXEC) != 0) throw NeedsInterpreter{"the system refuses executable memory"};
  return memory;
}

#if !defined(__x86_64__) && !defined(__AARCH64EL__)
MachineCode emit(const Bytecode& /*bytecode*/) {
  throw NeedsInterpreter{"there is no native matcher for this processor"};
}
#endif

}  // namespace parse::native
