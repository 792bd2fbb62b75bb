// What the ignore files of a folder and of those above it leave out.
#pragma once

#include <memory>
#include <optional>

#include "io/walk/glob.hpp"

namespace parse::io {

// The lines of an ignore file.
class IgnoreList {
 public:
  // Later lines win.
  void add(std::string_view text);
  bool empty() const { return lines_.empty(); }
  // Nothing if no line concerns the path.
  std::optional<bool> ignores(PathNames path, bool is_folder) const;

 private:
  struct Line {
    Glob glob;
    bool is_exception;
  };

  std::vector<Line> lines_;
};

// Which of the files that matter a folder may have.
struct IgnoreFiles {
  bool dot_ignore = true;
  bool git_ignore = true;
  bool repository = true;
};

// It never changes, so threads can share it. Paths are absolute and hold no links.
class IgnoreRules {
 public:
  using Shared = std::shared_ptr<const IgnoreRules>;

  // Both give null if nothing is ignored. A file that cannot be read sets `fault`.
  static Shared above(const std::string& folder, std::string& fault);
  static Shared in(const std::string& folder, IgnoreFiles present, Shared outer, std::string& fault);

  // `.ignore` comes before git's files, and an inner file before an outer one.
  bool ignores(PathNames path, bool is_folder) const;

 private:
  Shared outer_;
  std::size_t depth_ = 0;
  bool is_in_repository_ = false;
  bool is_top_of_repository_ = false;
  IgnoreList own_;
  IgnoreList of_git_;
};

}  // namespace parse::io
