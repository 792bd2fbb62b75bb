// The memory budget: one shared counter, and an account for each thread.
#include "engine/value/memory.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <limits>
#include <new>

#include "engine/platform/platform.hpp"
#include "engine/value/error.hpp"
#include "engine/value/memory_account.hpp"
#include "engine/value/setting_names.hpp"

namespace parse {
namespace {

constexpr std::size_t largest_budget = std::numeric_limits<std::ptrdiff_t>::max();

std::atomic<std::size_t> budget_limit = std::numeric_limits<std::size_t>::max();
std::atomic<std::size_t> budget_drawn = 0;
std::atomic<std::size_t (*)()> pending_review = nullptr;

void keep_only_credit(std::size_t kept) noexcept {
  if (memory_account.credit <= kept) return;
  const std::size_t excess = memory_account.credit - kept;
  budget_drawn.fetch_sub(excess, std::memory_order_relaxed);
  memory_account.drawn -= static_cast<std::ptrdiff_t>(excess);
  memory_account.credit = kept;
}

struct OpenAccount {
  OpenAccount() { memory_account.most_credit = 2 * MemoryAccount::batch; }
  OpenAccount(const OpenAccount&) = delete;
  OpenAccount& operator=(const OpenAccount&) = delete;
  ~OpenAccount() {
    memory_account.most_credit = 0;
    keep_only_credit(0);
  }
};

// The credit that this thread should be left with after it has touched the shared counter.
std::size_t working_credit() noexcept {
  thread_local const OpenAccount open;
  return memory_account.most_credit / 2;
}

std::string size_with_unit(std::size_t bytes) {
  constexpr std::size_t step = 1024;
  std::string_view units = "KMGT";
  std::string unit = " bytes";
  while (!units.empty() && bytes >= step && (bytes % step == 0 || bytes >= 100 * step)) {
    bytes /= step;
    unit = units.front();
    units.remove_prefix(1);
  }
  return std::to_string(bytes) + unit;
}

[[noreturn]] void refuse_charge() {
  memory_account.refused = true;
  throw Error(ErrorKind::limit, "no-memory",
              "out of memory: the limit is " + size_with_unit(memory_limit()) + " (" +
                  std::string(setting_names.memory_limit) + ")");
}

void review_limit_before(std::size_t needed) {
  constexpr std::size_t harmless = std::size_t{4} << 20U;
  if (pending_review.load(std::memory_order_relaxed) == nullptr || (needed < harmless && budget_drawn < harmless))
    return;
  if (const auto find = pending_review.exchange(nullptr)) budget_limit = find();
}

[[gnu::noinline]] void draw_and_charge(std::size_t bytes) {
  // Near the limit a thread draws little ahead, so that idle credit does not starve the others.
  constexpr std::size_t share_of_room = 64;
  const std::size_t needed = bytes - memory_account.credit;
  review_limit_before(needed);
  const std::size_t limit = std::min(memory_limit(), largest_budget);
  std::size_t drawn = budget_drawn.load(std::memory_order_relaxed);
  std::size_t ahead = 0;
  do {
    if (drawn > limit || needed > limit - drawn) refuse_charge();
    ahead = std::min(working_credit(), (limit - drawn - needed) / share_of_room);
  } while (!budget_drawn.compare_exchange_weak(drawn, drawn + needed + ahead, std::memory_order_relaxed));
  memory_account.drawn += static_cast<std::ptrdiff_t>(needed + ahead);
  memory_account.credit = ahead;
}

}  // namespace

void set_memory_limit(std::size_t bytes) {
  keep_only_credit(0);
  budget_limit.store(bytes, std::memory_order_relaxed);
}

void review_memory_limit_later(std::size_t (*find)()) { pending_review = find; }

std::size_t memory_limit() { return budget_limit.load(std::memory_order_relaxed); }

std::size_t memory_in_use() { return budget_drawn.load(std::memory_order_relaxed) - memory_account.credit; }

void charge_memory(std::size_t bytes) {
  if (bytes > memory_account.credit) [[unlikely]] {
    draw_and_charge(bytes);
    return;
  }
  memory_account.credit -= bytes;
}

// The advice covers every page of the block, since `realloc` can move a mapping only while it is in one piece.
void prefer_huge_pages(void* memory, std::size_t bytes) {
  if (bytes < huge_page) return;
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(memory) % static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  platform::prefer_pages(platform::PageSize::huge, static_cast<char*>(memory) - lead, bytes + lead);
}

void* allocate_large(std::size_t bytes) {
  void* const memory = ::operator new(bytes, std::align_val_t(huge_page));
  prefer_huge_pages(memory, bytes);
  return memory;
}

void free_large(void* memory) noexcept { ::operator delete(memory, std::align_val_t(huge_page)); }

void refund_memory(std::size_t bytes) noexcept {
  memory_account.credit += bytes;
  if (memory_account.credit > memory_account.most_credit) [[unlikely]] {
    keep_only_credit(working_credit());
  }
}

}  // namespace parse
