// A matcher as a list of simple instructions, for any processor. The machine has a position, a limit, and for each
// call a frame of slots. An instruction that fails jumps to its target and may leave the position anywhere.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/native/sites.hpp"
#include "engine/scan/stop_map.hpp"

namespace parse {
class MatchState;
}

namespace parse::native {

class NativeMatcher;

inline constexpr std::size_t most_stop_maps = 8;

// What generated code shares with the functions that support it.
struct Registers {
  const char* base = nullptr;  // the byte at a position is `base[position]`
  std::size_t first = 0;       // an earlier position needs `Bytecode::uncover` first
  std::size_t limit = 0;
  std::size_t vector_end = 0;  // before this position, 16 bytes can be loaded
  std::int64_t depth_left = 0;
  std::int64_t free_calls = 0;
  std::size_t next_report = ~std::size_t{0};  // see Window and Lookout
  const void* tables = nullptr;
  std::uintptr_t stack_limit = 0;
  // The frames lie between these. Of all that they hold, only positions are small numbers: counters are negative.
  std::size_t* stack_top = nullptr;
  std::size_t* stack_bottom = nullptr;
  std::uint8_t broke = 0;
  NativeMatcher* matcher = nullptr;
  MatchState* state = nullptr;
  StopMap* stop_maps = nullptr;
};

inline constexpr std::size_t support_failed = static_cast<std::size_t>(-1);
inline constexpr std::size_t support_abandoned = static_cast<std::size_t>(-2);

struct Support {
  // Gives the new position, or one of the two values above.
  std::size_t (*function)(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) = nullptr;
  bool acts = false;  // may run code, edit the input or move its gap
};

// One that may only be given a site of this type.
template <typename SiteType>
struct SupportFor : Support {};

enum class Label : std::uint32_t { none = ~0U };

enum class Op : std::uint8_t {
  label,
  jump,
  dispatch,  // to the first of `cases` that holds what comes next, or else to the target; `known` bounds what does
  advance,   // by `number` bytes
  bytes,     // matches `bytes`, after setting the bits of `mask` in the input. If too few are left, it jumps
             // to `overflow`.
  skip_run,  // over the bytes of `known`; it may stop early in a long run, and then jumps to the target.
             // With a `site`, it may read the stop map `number`, which `support` fills.
  to_limit,
  save,
  restore,
  branch_if_moved,
  set_counter,
  count_down,  // stops at zero
  branch_if_zero,
  set_break,
  branch_if_break,  // and clears it
  spend_call,       // jumps once the free calls are spent
  branch_if_spent,
  branch_before_report,  // while the position is before `Registers::next_report`
  call,  // the function `number`, which is `depth` named rules deeper; jumps to `overflow` beyond the limit
  succeed,
  fail,
  abandon,
  support,
};

struct Case {
  NextSet next;
  Label label;
};

struct Instruction {
  Op op = Op::label;
  Label target = Label::none;
  Label overflow = Label::none;
  std::size_t slot = 0;
  std::size_t number = 0;
  std::size_t depth = 0;
  NextSet known{};
  std::vector<Case> cases{};
  std::string bytes{};
  std::string mask{};
  Support support{};
  const Site* site = nullptr;
};

struct Function {
  std::vector<Instruction> code;
  std::size_t slots = 0;
};

struct Bytecode {
  std::vector<Function> functions;  // the top rule first
  std::size_t labels = 0;
  std::vector<std::unique_ptr<Site>> sites;
  std::vector<NextSet> mapped_runs;  // the set of each stop map
  // Set if edits can leave a gap in the input. A restored position before `Registers::first` goes through it.
  std::optional<Support> uncover;
};

}  // namespace parse::native
