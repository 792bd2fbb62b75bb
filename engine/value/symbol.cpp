// The table of names. Adding takes a lock; reading a symbol's name does not, since entries never move.
#include "engine/value/symbol.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <memory_resource>
#include <mutex>
#include <unordered_map>

#include "engine/value/caseless.hpp"
#include "engine/value/memory.hpp"

namespace parse {
namespace {

struct CaselessHash {
  std::size_t operator()(std::string_view name) const { return hash_caseless(name); }
};

struct CaselessEqual {
  bool operator()(std::string_view left, std::string_view right) const { return equal_caseless(left, right); }
};

class SymbolTable {
 public:
  struct Entry {
    std::string_view name;
    std::uint32_t identity;
  };

  Symbol intern(std::string_view name) {
    const std::lock_guard lock(mutex_);
    const auto known = spellings_.find(name);
    return known != spellings_.end() ? known->second : add(name);
  }

  Entry& entry(std::uint32_t spelling) const {
    const std::size_t segment = segment_of(spelling);
    return segments_[segment][spelling + first_segment_size - (first_segment_size << segment)];
  }

  std::atomic<bool> has_joined_bar = false;

 private:
  static constexpr std::size_t first_segment_size = 256;  // each next one is twice as long
  static constexpr std::size_t bytes_per_symbol = 192;    // its entry, two nodes and their buckets

  static std::size_t segment_of(std::uint32_t spelling) {
    return static_cast<std::size_t>(std::bit_width(spelling / first_segment_size + 1)) - 1;
  }

  Symbol add(std::string_view name) {
    if (name.size() > 1 && name.find('|') != std::string_view::npos) has_joined_bar = true;
    charge_memory(name.size() + bytes_per_symbol);
    std::pmr::polymorphic_allocator<> allocator(&arena_);
    char* const bytes = allocator.allocate_object<char>(name.size() + 1);
    const std::string_view kept(bytes, name.copy(bytes, name.size()));

    const auto spelling = static_cast<std::uint32_t>(spellings_.size());
    const std::size_t segment = segment_of(spelling);
    if (segments_[segment] == nullptr) {
      segments_[segment] = allocator.allocate_object<Entry>(first_segment_size << segment);
    }
    const auto identity = identities_.try_emplace(kept, static_cast<std::uint32_t>(identities_.size())).first->second;
    entry(spelling) = {kept, identity};
    return spellings_.emplace(kept, Symbol{spelling, identity}).first->second;
  }

  std::mutex mutex_;
  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::unordered_map<std::string_view, Symbol> spellings_{first_segment_size, &arena_};
  std::pmr::unordered_map<std::string_view, std::uint32_t, CaselessHash, CaselessEqual> identities_{first_segment_size,
                                                                                                    &arena_};
  std::array<Entry*, 25> segments_{};
};

// Never destroyed, since names are in use until the process ends.
SymbolTable& symbol_table() {
  static auto* const instance = new SymbolTable;
  return *instance;
}

}  // namespace

Symbol Symbol::intern(std::string_view name) { return symbol_table().intern(name); }

Symbol Symbol::from_spelling(std::uint32_t spelling) { return {spelling, symbol_table().entry(spelling).identity}; }

bool Symbol::some_name_joins_bar() { return symbol_table().has_joined_bar; }

std::string_view Symbol::name() const { return symbol_table().entry(spelling).name; }

}  // namespace parse
