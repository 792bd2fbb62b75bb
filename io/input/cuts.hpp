// Where a piece may end, when not every line end will do.
#pragma once

#include "io/input/input.hpp"

namespace parse::io {

inline bool restricts_cuts(const ReadOptions& options) { return options.may_begin_piece || options.lines_ahead > 0; }

// The last such place in whole lines of saved text, or else 0.
std::size_t last_allowed_cut(std::string_view lines, const ReadOptions& options, const LineEndings& endings);

}  // namespace parse::io
