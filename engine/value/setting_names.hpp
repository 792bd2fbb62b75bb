// What messages call the settings that a user can change. A host with options of its own puts their names here.
#pragma once

#include <string_view>

namespace parse {

struct SettingNames {
  std::string_view depth_limit = "depth limit";
  std::string_view memory_limit = "memory budget";
  std::string_view block_input = "a block as the input of parse";
  std::string_view binary_input = "a binary! value";
  std::string_view lines_or_scan = "lines or a scan";
  std::string_view definitions = "the definition";
};

// Set it before any thread starts.
inline constinit SettingNames setting_names;

}  // namespace parse
