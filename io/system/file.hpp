// An open file descriptor, and the system calls on it with short counts and interruptions dealt with.
#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace parse::io {

using FileStatus = struct stat;

// Throws Error with this message.
[[noreturn]] void throw_fault(const std::string& message);
// The same, with the text of `errno` after what was being done. That may be empty.
[[noreturn]] void throw_system_fault(std::string_view doing);

// Writes everything, waiting if the descriptor does not block. Returns 0, or the error number.
int write_fully(int descriptor, std::string_view bytes);
// Makes a write beyond the limit on file sizes fail, where it would otherwise end the process.
void report_size_limits();

// Absolute, and with no symbolic links. Throws Error.
std::string real_path(const std::string& path);
// The path itself, unless it names a symbolic link to a regular file: then that file's, from the working folder if it
// lies there.
std::string path_behind_link(const std::string& path);

// The folder that holds some file, if it is open.
struct OpenFolder {
  std::shared_ptr<const void> owner;
  int descriptor = -1;
};

class File {
 public:
  File() = default;
  // Takes over the result of `open`, which may have failed.
  explicit File(int descriptor) : descriptor_(descriptor) {}
  File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~File();

  // Check the result, and `errno` if it is false.
  static File open(const std::string& path, int flags, mode_t mode = 0);
  static File open_in(const OpenFolder& folder, const std::string& path, int flags);
  static File duplicate(int descriptor);

  explicit operator bool() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }
  // A path to this very file, whatever has become of its name. On some systems it leads nowhere.
  std::string own_path() const;
  FileStatus status() const;
  // Waits until the content is on the disk. Returns false and sets `errno` if it fails.
  bool sync() const;

  // Waits so long for something to read, or for the end. A negative time is for ever.
  bool readable_within(int milliseconds) const;
  // Both return 0 only at the end.
  std::size_t read(char* into, std::size_t most) const;
  std::size_t read_at(std::size_t offset, char* into, std::size_t most) const;

 private:
  int descriptor_ = -1;
};

}  // namespace parse::io
