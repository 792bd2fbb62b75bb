// Finds the word that a misspelt one was probably meant to be.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace parse {

class NearestSpelling {
 public:
  explicit NearestSpelling(std::string_view name);

  // Of two candidates that are equally near, the earlier wins.
  void consider(std::string_view candidate);
  const std::optional<std::string>& best() const { return best_; }

 private:
  std::string name_;
  std::size_t most_edits_;
  std::optional<std::string> best_;
};

// Only ASCII letters are changed, which is enough for the names of built-in words.
std::string ascii_lowercase(std::string_view name);

}  // namespace parse
