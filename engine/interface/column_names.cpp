#include "engine/interface/column_names.hpp"

#include <unordered_set>

namespace parse {

std::vector<std::string> unique_names(std::vector<std::string> names) {
  const std::unordered_set<std::string> given(names.begin(), names.end());
  std::unordered_set<std::string> taken;
  for (std::size_t column = 0; column < names.size(); ++column) {
    std::string& name = names[column];
    if (!name.empty() && taken.insert(name).second) continue;
    if (name.empty()) name = "column";
    do {
      name += '_' + std::to_string(column + 1);
    } while (given.contains(name) || !taken.insert(name).second);
  }
  return names;
}

}  // namespace parse
