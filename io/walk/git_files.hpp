// Where git keeps the ignore files that are not in the tree.
#pragma once

#include <optional>
#include <string>

namespace parse::io {

// Empty unless it is a regular file. Throws Error if it is one that cannot be read.
std::string text_if_present(const std::string& path);

// If the folder is the top of a repository: the lines of the global file, and then those of `info/exclude`.
std::optional<std::string> repository_exclusions(const std::string& folder);

}  // namespace parse::io
