// Patterns for paths, as git's ignore files have them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace parse::io {

using PathNames = std::span<const std::string_view>;

// The names between slashes.
std::vector<std::string_view> names_in(std::string_view path);

// One with a slash before its end is for a whole path, and any other for a last name. `**` stands for any folders.
class Glob {
 public:
  explicit Glob(std::string_view pattern);
  bool matches(PathNames path, bool is_folder) const;

 private:
  std::vector<std::string> parts_;
  bool is_for_path_;
  bool is_for_folders_;
};

// A glob for each choice among braces, as in `*.{c,h}`.
std::vector<Glob> globs_of(const std::vector<std::string>& patterns);

}  // namespace parse::io
