// The C library matches one name; the folders between are matched here.
#include "io/walk/glob.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <optional>

#include "engine/value/split.hpp"

namespace parse::io {
namespace {

bool is_any_folders(const std::string& part) {
  return part.size() > 1 && part.find_first_not_of('*') == std::string_view::npos;
}

bool name_matches(const std::string& part, std::string_view name) {
  // Most patterns are plain at one end or the other, and most names differ there.
  const auto is_plain = [](char byte) { return std::string_view("*?[]\\").find(byte) == std::string_view::npos; };
  if ((is_plain(part.front()) && part.front() != name.front()) || (is_plain(part.back()) && part.back() != name.back()))
    return false;
  return ::fnmatch(part.c_str(), std::string(name).c_str(), 0) == 0;
}

void add_choices(const std::string& pattern, std::vector<Glob>& globs) {
  const std::size_t close = pattern.find('}');
  const std::size_t open = close != std::string_view::npos ? pattern.rfind('{', close) : std::string_view::npos;
  if (open == std::string_view::npos || pattern.find(',', open) > close || (open > 0 && pattern[open - 1] == '\\')) {
    globs.emplace_back(pattern.starts_with("./") ? pattern.substr(1) : pattern);
    return;
  }
  for (std::size_t begin = open + 1, end = 0; begin <= close; begin = end + 1) {
    end = std::min(pattern.find(',', begin), close);
    add_choices(pattern.substr(0, open) + pattern.substr(begin, end - begin) + pattern.substr(close + 1), globs);
  }
}

}  // namespace

std::vector<std::string_view> names_in(std::string_view path) { return split_at(path, '/'); }

Glob::Glob(std::string_view pattern)
    : is_for_path_(pattern.substr(0, pattern.size() - 1).find('/') != std::string_view::npos),
      is_for_folders_(pattern.ends_with('/')) {
  if (pattern.find("//") != std::string_view::npos) return;
  for (const std::string_view part : names_in(pattern)) parts_.emplace_back(part);
  // At the end it stands for what is inside, and not for the folder itself.
  if (is_for_path_ && !parts_.empty() && is_any_folders(parts_.back())) parts_.emplace_back("*");
}

bool Glob::matches(PathNames path, bool is_folder) const {
  if (parts_.empty() || (is_for_folders_ && !is_folder)) return false;
  if (!is_for_path_) return name_matches(parts_.front(), path.back());
  // After a mismatch, the last `**` takes one more name. No earlier one need ever do so.
  std::size_t part = 0;
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  for (std::size_t name = 0; name < path.size();) {
    if (part < parts_.size() && is_any_folders(parts_[part])) {
      retry = {++part, name};
    } else if (part < parts_.size() && name_matches(parts_[part], path[name])) {
      ++part;
      ++name;
    } else if (retry) {
      part = retry->first;
      name = ++retry->second;
    } else {
      return false;
    }
  }
  return part == parts_.size();
}

std::vector<Glob> globs_of(const std::vector<std::string>& patterns) {
  std::vector<Glob> globs;
  for (const std::string& pattern : patterns) add_choices(pattern, globs);
  return globs;
}

}  // namespace parse::io
