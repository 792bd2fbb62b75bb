// The two parts of a path. With no slash, npos + 1 makes all of it the name.
#pragma once

#include <string_view>

namespace parse::io {

// With its last slash. Empty for the working folder.
inline std::string_view folder_of(std::string_view path) { return path.substr(0, path.rfind('/') + 1); }

inline std::string_view base_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

}  // namespace parse::io
