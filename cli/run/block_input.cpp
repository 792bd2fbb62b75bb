// Loads block input with locations, which registering it as a source would keep for the life of the process.
#include "cli/run/block_input.hpp"

#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"

namespace parse::cli {
namespace {

// The upper half of the locations, which no registered source reaches.
constexpr std::uint32_t first_input_location = std::uint32_t{1} << 31;
constexpr std::size_t most_found_characters = 40;

}  // namespace

Value load_block_input(std::string_view text) {
  const SourceLocation start{text.size() < first_input_location ? first_input_location : 0};
  const Value values = read_all(text, start);
  const bool is_one_block = values.items().size() == 1 && values.items().front().is(Type::block);
  return is_one_block ? values.items().front() : values;
}

std::size_t offset_in_block_input(const Mismatch& mismatch, std::string_view text) {
  const std::uint32_t location = mismatch.found.location().number;
  if (location >= first_input_location) return location - first_input_location;
  return text.find_last_not_of(" \t\r\n") + 1;
}

std::string describe_found_value(const Mismatch& mismatch) {
  if (mismatch.found.is(Type::unset)) return "end of block";
  return mold(mismatch.found, {.flat = true, .most_characters = most_found_characters});
}

}  // namespace parse::cli
