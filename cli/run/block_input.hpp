// Input that is loaded as Red values, and the way back from its values to its text.
#pragma once

#include <string>
#include <string_view>

#include "engine/interface/sink.hpp"

namespace parse::cli {

// Throws ReadError.
Value load_block_input(std::string_view text);

// Where in the text the mismatch lies. The end stands in for a tail, and for a value that the rules made.
std::size_t offset_in_block_input(const Mismatch& mismatch, std::string_view text);
std::string describe_found_value(const Mismatch& mismatch);

}  // namespace parse::cli
