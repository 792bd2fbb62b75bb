// Where a value was read. Sources share one range of numbers, so a location fits in 32 bits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace parse {

struct SourceLocation {
  std::uint32_t number = 0;  // 0 for a value that was computed

  explicit operator bool() const { return number != 0; }
  SourceLocation plus(std::size_t bytes) const {
    return {number == 0 ? 0 : static_cast<std::uint32_t>(number + bytes)};
  }
};

// A registered text. It lives as long as the process, so only rules and code are registered, never input.
struct Source {
  std::string_view name;
  std::string_view text;
  SourceLocation start;
};

struct SourcePlace {
  Source source;
  std::size_t offset = 0;  // in bytes
};

Source register_source(std::string name, std::string text);
std::optional<SourcePlace> find_source(SourceLocation location);

}  // namespace parse
