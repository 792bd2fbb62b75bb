// Gives the parts of a track their places.
#pragma once

#include <string>
#include <string_view>

#include "cli/diagram/track.hpp"

namespace parse::cli::diagram {

std::string track_svg(const Track& track, std::string_view title);

}  // namespace parse::cli::diagram
