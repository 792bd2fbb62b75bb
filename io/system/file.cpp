// System calls on file descriptors, retried where their manual pages say that they may stop short.
#include "io/system/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "engine/platform/platform.hpp"
#include "engine/value/error.hpp"

namespace parse::io {
namespace {

template <typename Call>
auto uninterrupted(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

// A failure counts as ready: the call that follows will report it.
bool becomes_ready(int descriptor, short event, int milliseconds) {
  pollfd request{descriptor, event, 0};
  return uninterrupted([&] { return ::poll(&request, 1, milliseconds); }) != 0;
}

}  // namespace

void throw_fault(const std::string& message) { throw Error(ErrorKind::access, "cannot-open", message); }

void throw_system_fault(std::string_view doing) {
  const std::string cause = std::generic_category().message(errno);
  throw_fault(doing.empty() ? cause : std::string(doing) + ": " + cause);
}

int write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = uninterrupted([&] { return ::write(descriptor, bytes.data(), bytes.size()); });
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      becomes_ready(descriptor, POLLOUT, -1);
    } else {
      return errno;
    }
  }
  return 0;
}

void report_size_limits() { std::signal(SIGXFSZ, SIG_IGN); }

std::string real_path(const std::string& path) {
  std::array<char, PATH_MAX> resolved{};
  if (::realpath(path.c_str(), resolved.data()) == nullptr) throw_system_fault("");
  return resolved.data();
}

std::string path_behind_link(const std::string& path) {
  FileStatus status{};
  const bool is_link = ::lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
  if (!is_link || ::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_nlink == 0) return path;
  const std::string target = real_path(path);
  const std::string folder = real_path(".") + '/';
  return target.starts_with(folder) ? target.substr(folder.size()) : target;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open(const std::string& path, int flags, mode_t mode) {
  return File(uninterrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode); }));
}

File File::open_in(const OpenFolder& folder, const std::string& path, int flags) {
  if (!folder.owner) return open(path, flags);
  const char* const name = path.c_str() + (path.rfind('/') + 1);
  return File(uninterrupted([&] { return ::openat(folder.descriptor, name, flags | O_CLOEXEC | O_NOCTTY); }));
}

File File::duplicate(int descriptor) { return File(::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)); }

std::string File::own_path() const { return platform::path_of_descriptor(descriptor_); }

FileStatus File::status() const {
  FileStatus result{};
  if (::fstat(descriptor_, &result) != 0) throw_system_fault("");
  return result;
}

// Some file systems have nothing to sync, and say so with EINVAL.
bool File::sync() const {
  return uninterrupted([this] { return ::fsync(descriptor_); }) == 0 || errno == EINVAL;
}

bool File::readable_within(int milliseconds) const { return becomes_ready(descriptor_, POLLIN, milliseconds); }

std::size_t File::read(char* into, std::size_t most) const {
  while (true) {
    const ssize_t count = uninterrupted([&] { return ::read(descriptor_, into, most); });
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EAGAIN) throw_system_fault("cannot read");
    readable_within(-1);
  }
}

std::size_t File::read_at(std::size_t offset, char* into, std::size_t most) const {
  const ssize_t count = uninterrupted([&] { return ::pread(descriptor_, into, most, static_cast<off_t>(offset)); });
  if (count < 0) throw_system_fault("cannot read");
  return static_cast<std::size_t>(count);
}

}  // namespace parse::io
