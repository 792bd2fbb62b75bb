// A thread's share of the memory budget. It draws on the budget in batches, so that most charges touch no shared state.
#pragma once

#include <cstddef>

namespace parse {

struct MemoryAccount {
  static constexpr std::size_t batch = std::size_t{32} * 1024;

  std::size_t credit = 0;       // drawn, and not yet charged
  std::size_t most_credit = 0;  // 0 until the account is opened, and again when its thread ends
  std::ptrdiff_t drawn = 0;     // negative in a thread that frees what others allocate
  bool refused = false;         // a charge failed since the cycle collector last ran

  std::ptrdiff_t held() const { return drawn - static_cast<std::ptrdiff_t>(credit); }
};

inline constinit thread_local MemoryAccount memory_account;

}  // namespace parse
