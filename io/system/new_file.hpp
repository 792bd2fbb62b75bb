// A file that is being written in a folder, and leaves no trace there until it is given its name.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/system/file.hpp"
#include "io/system/interrupts.hpp"

namespace parse::io {

class NewFile {
 public:
  // Only its owner may read it. Throws Error, as `write` and `sync` do.
  explicit NewFile(std::string folder);

  const File& file() const { return file_; }
  void write(std::string_view bytes);
  void sync();

  // Both return false and set `errno` if they fail. The first never replaces a file; the second does so atomically.
  bool take_new_name(const std::string& path);
  bool take_place_of(const std::string& path);

 private:
  template <typename Create>
  bool make_temporary_name(Create create);
  bool link_as(const std::string& path) const;

  std::string folder_;
  File file_;
  std::optional<TemporaryName> name_;
};

}  // namespace parse::io
