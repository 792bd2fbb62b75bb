// The SVG of single shapes. Lengths are in pixels.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "cli/diagram/track.hpp"

namespace parse::cli::diagram {

using Pixels = std::int64_t;

inline constexpr Pixels bend = 8;  // the radius of a rail's corners
inline constexpr Pixels box_height = 24;
inline constexpr Pixels label_height = 16;

struct Point {
  Pixels x = 0;
  Pixels y = 0;
};

struct Shape {
  std::string markup;
  Pixels width = 0;
};

// Each stretch is level or upright, and has room for its bends.
std::string rail(std::initializer_list<Point> points);
std::string leftward_arrow(Point middle);
std::string terminus(Point middle);
// The origin is the middle of its left side.
Shape box_shape(const Box& box);
// The origin is its top left corner.
Shape label_shape(std::string_view label);
std::string frame_shape(FrameKind kind, Pixels width, Pixels top, Pixels bottom);
std::string moved(std::string_view markup, Point to);
std::string svg_element(std::string_view title, Pixels width, Pixels height, std::string_view content);

}  // namespace parse::cli::diagram
