// Where the file system can, the file has no name at all, so that not even a kill leaves it behind. Elsewhere it has
// a hidden one, which an interrupt removes.
#include "io/system/new_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

#include "engine/platform/platform.hpp"

namespace parse::io {

template <typename Create>
bool NewFile::make_temporary_name(Create create) {
  static std::atomic<unsigned> count;
  const InterruptsDeferred deferred;
  while (true) {
    std::string path = folder_ + "/.parse-" + std::to_string(::getpid()) + '-' + std::to_string(count++);
    if (create(path)) {
      name_.emplace(std::move(path));
      return true;
    }
    if (errno != EEXIST) return false;
  }
}

NewFile::NewFile(std::string folder) : folder_(std::move(folder)) {
  report_size_limits();
  constexpr mode_t mode = S_IRUSR | S_IWUSR;
  if (const auto unnamed = platform::unnamed_file_flag()) file_ = File::open(folder_, *unnamed | O_RDWR, mode);
  // Without a path to it, such a file could never be named.
  if (file_ && ::access(file_.own_path().c_str(), F_OK) == 0) return;
  const auto create = [this](const std::string& path) {
    File created = File::open(path, O_CREAT | O_EXCL | O_RDWR, mode);
    if (!created) return false;
    file_ = std::move(created);
    return true;
  };
  if (!make_temporary_name(create)) throw_system_fault("cannot create a file in its folder");
}

void NewFile::write(std::string_view bytes) {
  errno = write_fully(file_.descriptor(), bytes);
  if (errno != 0) throw_system_fault("cannot write");
}

void NewFile::sync() {
  if (!file_.sync()) throw_system_fault("cannot write");
}

bool NewFile::link_as(const std::string& path) const {
  const std::string source = name_ ? name_->path() : file_.own_path();
  return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

bool NewFile::take_new_name(const std::string& path) {
  if (link_as(path)) return true;
  if (errno == EEXIST || !name_) return false;
  // A file system without hard links: claim the name, then move there.
  return File::open(path, O_CREAT | O_EXCL | O_WRONLY, S_IRUSR) && take_place_of(path);
}

bool NewFile::take_place_of(const std::string& path) {
  if (!name_ && !make_temporary_name([this](const std::string& name) { return link_as(name); })) return false;
  return std::rename(name_->path().c_str(), path.c_str()) == 0;
}

}  // namespace parse::io
