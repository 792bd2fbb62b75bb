// The memory budget. Whatever grows with the input is allocated through it.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace parse {

// One budget serves the whole process. There is no limit until one is set.
void set_memory_limit(std::size_t bytes);
// For a limit that is slow to find out: `find` replaces it once a few megabytes are in use, which a short run never
// sees.
void review_memory_limit_later(std::size_t (*find)());
std::size_t memory_limit();
std::size_t memory_in_use();

// Throws Error, and charges nothing, when the limit would be passed.
void charge_memory(std::size_t bytes);
void refund_memory(std::size_t bytes) noexcept;

// Large blocks lie in huge pages where the system has them. Faulting one in by small pages takes longer than filling
// it, and a table that is read at random would miss the processor's list of pages each time.
inline constexpr std::size_t huge_page = std::size_t{2} << 20U;
void prefer_huge_pages(void* memory, std::size_t bytes);
void* allocate_large(std::size_t bytes);
void free_large(void* memory) noexcept;

template <typename T>
struct BudgetAllocator {
  using value_type = T;

  BudgetAllocator() = default;
  template <typename Other>
  explicit BudgetAllocator(const BudgetAllocator<Other>& /*other*/) noexcept {}

  T* allocate(std::size_t count) {
    charge_memory(count * sizeof(T));
    try {
      return is_large(count) ? static_cast<T*>(allocate_large(count * sizeof(T))) : std::allocator<T>().allocate(count);
    } catch (...) {
      refund_memory(count * sizeof(T));
      throw;
    }
  }
  void deallocate(T* memory, std::size_t count) noexcept {
    refund_memory(count * sizeof(T));
    is_large(count) ? free_large(memory) : std::allocator<T>().deallocate(memory, count);
  }
  bool operator==(const BudgetAllocator&) const = default;

 private:
  static bool is_large(std::size_t count) { return count * sizeof(T) >= huge_page; }
};

template <typename T>
using BudgetVector = std::vector<T, BudgetAllocator<T>>;
using BudgetString = std::basic_string<char, std::char_traits<char>, BudgetAllocator<char>>;

}  // namespace parse
