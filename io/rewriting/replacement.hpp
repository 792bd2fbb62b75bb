// New content for a file. Until `commit` succeeds the file is wholly old, and afterwards wholly new.
#pragma once

#include <string>
#include <string_view>

#include "io/system/attributes.hpp"
#include "io/system/file.hpp"
#include "io/system/new_file.hpp"

namespace parse::io {

[[noreturn]] void throw_changed_on_disk();

class Replacement {
 public:
  // `original` was opened by that path, and had that status then. Symbolic links are followed.
  Replacement(const std::string& path, const File& original, const FileStatus& status);

  void write(std::string_view bytes) { content_.write(bytes); }
  // The suffix is empty for no backup. Content that equals the old leaves the file alone.
  void commit(const std::string& backup_suffix);

 private:
  void check_unchanged() const;
  bool rename_over(const Attributes& attributes, const std::string& backup_suffix);
  void write_through(const Attributes& attributes, const std::string& backup_suffix);
  std::string back_up_by_copy(const Attributes& attributes, const std::string& suffix) const;
  void sync_folder() const;

  std::string path_;
  std::string folder_;
  const File& original_;
  FileStatus status_;
  NewFile content_;
};

}  // namespace parse::io
