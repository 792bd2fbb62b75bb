// What a railroad diagram shows, with no sizes yet. Its texts are any bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace parse::cli::diagram {

struct Track;

enum class BoxKind : std::uint8_t { literal, set, regex, rule, keyword, code, variable, unset };

struct Box {
  BoxKind kind;
  std::string text;
  std::string tooltip = {};
  std::string target = {};  // the id of a rule's diagram
};

// With no steps, it is a bare rail.
struct Sequence {
  std::vector<Track> steps;
};

struct Choice {
  std::vector<Track> alternatives;
};

struct Bypass {
  std::unique_ptr<Track> body;
};

struct Loop {
  std::string label;
  std::unique_ptr<Track> body;
};

enum class FrameKind : std::uint8_t { test, search, capture, edit, setting };

struct Frame {
  FrameKind kind;
  std::string label;
  std::unique_ptr<Track> body;
};

struct Track {
  std::variant<Sequence, Choice, Bypass, Loop, Frame, Box> form;
};

}  // namespace parse::cli::diagram
