// Fuzzes the reader: any bytes give values or an Error, and what `mold` writes of them reads back the same.
#include <cstdint>

#include "engine/reader/reader.hpp"
#include "engine/value/mold.hpp"
#include "tests/fuzz/support.hpp"

namespace parse {
namespace {

std::string mold_exactly(const Value& values) { return mold(values, {.only = true, .all = true}); }

void check_reader(std::string_view text) {
  try {
    if (const auto first = read_first(text)) fuzz::require(first->end <= text.size(), "a value ends in the text");
  } catch (const ReadError& error) {
    fuzz::require(error.offset <= text.size(), "an error lies in the text");
    return;
  }

  std::string molded;
  try {
    molded = mold_exactly(read_all(text));
  } catch (const ReadError& error) {
    fuzz::require(error.offset <= text.size(), "an error lies in the text");
    return;
  }
  try {
    fuzz::require(mold_exactly(read_all(molded)) == molded, "molded values read back the same", molded);
  } catch (const ReadError& error) {
    fuzz::require(error.kind() == ErrorKind::limit, error.what(), molded);
  }
}

}  // namespace
}  // namespace parse

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return parse::fuzz::within_limits(data, size, parse::check_reader);
}
