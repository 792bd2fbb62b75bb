// Any bytes as the text of an element, in HTML or XML.
#pragma once

#include <string_view>

#include "io/formats/escape.hpp"

namespace parse::cli::diagram {

// Text that is wider than `most_cells` is cut, and ends in an ellipsis.
io::Shown as_markup(std::string_view bytes, std::size_t most_cells = std::string_view::npos);

}  // namespace parse::cli::diagram
