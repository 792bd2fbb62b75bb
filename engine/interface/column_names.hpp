// Names for the columns of a table.
#pragma once

#include <string>
#include <vector>

namespace parse {

// A name that is empty or repeated gets the number of its column.
std::vector<std::string> unique_names(std::vector<std::string> names);

}  // namespace parse
