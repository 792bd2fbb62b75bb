// Puts new content in a file's place: by a rename, or where that would change what the file is, by writing through
// with a complete copy standing by.
#include "io/rewriting/replacement.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <optional>
#include <utility>

#include "engine/platform/platform.hpp"
#include "engine/value/error.hpp"
#include "io/system/path_parts.hpp"

namespace parse::io {
namespace {

// Reads a file from its start, in parts. The last part is empty.
class PartReader {
 public:
  explicit PartReader(const File& file) : file_(file) {}

  std::string_view next() {
    const std::size_t size = file_.read_at(offset_, part_.data(), part_.size());
    offset_ += size;
    return {part_.data(), size};
  }

 private:
  const File& file_;
  std::size_t offset_ = 0;
  std::string part_ = std::string(std::size_t{64} << 10, '\0');
};

bool same_content(const File& one, const File& other) {
  if (one.status().st_size != other.status().st_size) return false;
  PartReader first(one);
  PartReader second(other);
  while (true) {
    const std::string_view part = first.next();
    if (part != second.next()) return false;
    if (part.empty()) return true;
  }
}

// `to` is at its start.
void copy_content(const File& from, const File& to) {
  PartReader reader(from);
  for (std::string_view part = reader.next(); !part.empty(); part = reader.next()) {
    errno = write_fully(to.descriptor(), part);
    if (errno != 0) throw_system_fault("cannot write");
  }
}

// Offers the name, and then the name with numbers, until one is free. Returns it, or nothing with `errno` set.
template <typename Claim>
std::optional<std::string> claim_free_name(const std::string& name, Claim claim) {
  for (std::size_t number = 0;; ++number) {
    std::string candidate = number == 0 ? name : name + '.' + std::to_string(number);
    if (claim(candidate)) return candidate;
    if (errno != EEXIST) return std::nullopt;
  }
}

bool same_moment(const timespec& one, const timespec& other) {
  return one.tv_sec == other.tv_sec && one.tv_nsec == other.tv_nsec;
}

bool same_times(const platform::FileTimes& one, const platform::FileTimes& other) {
  return same_moment(one.modified, other.modified) && same_moment(one.changed, other.changed);
}

// Removes a name again, unless all goes well.
class Undo {
 public:
  explicit Undo(std::string path) : path_(std::move(path)) {}
  ~Undo() {
    if (!path_.empty()) ::unlink(path_.c_str());
  }
  Undo(const Undo&) = delete;
  Undo& operator=(const Undo&) = delete;

  void cancel() { path_.clear(); }

 private:
  std::string path_;
};

}  // namespace

void throw_changed_on_disk() { throw_fault("the file changed on disk during the run, so it was not replaced"); }

Replacement::Replacement(const std::string& path, const File& original, const FileStatus& status)
    : path_(real_path(path)), folder_(folder_of(path_)), original_(original), status_(status), content_(folder_) {}

void Replacement::commit(const std::string& backup_suffix) {
  check_unchanged();
  if (same_content(original_, content_.file())) return;
  const Attributes attributes(original_);
  const bool takes_attributes = attributes.give_to(content_.file());
  content_.sync();
  if (takes_attributes && status_.st_nlink == 1 && rename_over(attributes, backup_suffix)) return sync_folder();
  write_through(attributes, backup_suffix);
}

void Replacement::check_unchanged() const {
  FileStatus now{};
  const bool same = ::stat(path_.c_str(), &now) == 0 && now.st_dev == status_.st_dev && now.st_ino == status_.st_ino &&
                    now.st_size == status_.st_size && same_times(platform::times_of(now), platform::times_of(status_));
  if (!same) throw_changed_on_disk();
}

// Returns false for a file that is a mount point, as single files in a container often are.
bool Replacement::rename_over(const Attributes& attributes, const std::string& backup_suffix) {
  const InterruptsDeferred deferred;
  check_unchanged();
  std::string backup_path;
  if (!backup_suffix.empty()) {
    // The old file itself becomes the backup, where it can have a second name.
    const auto link = [this](const std::string& name) { return ::link(path_.c_str(), name.c_str()) == 0; };
    const std::optional<std::string> linked = claim_free_name(path_ + backup_suffix, link);
    backup_path = linked ? *linked : back_up_by_copy(attributes, backup_suffix);
  }
  Undo backup(backup_path);
  if (!content_.take_place_of(path_)) {
    if (errno == EBUSY) return false;
    throw_system_fault("cannot replace it");
  }
  backup.cancel();
  return true;
}

void Replacement::write_through(const Attributes& attributes, const std::string& backup_suffix) {
  const File target = File::open(path_, O_WRONLY);
  if (!target) throw_system_fault("cannot write");
  const InterruptsDeferred deferred;
  Undo backup(backup_suffix.empty() ? "" : back_up_by_copy(attributes, backup_suffix));
  check_unchanged();

  const std::string rescue_path = path_ + ".parse-new";
  if (!content_.take_new_name(rescue_path)) throw_system_fault("cannot create " + rescue_path);
  Undo rescue(rescue_path);
  sync_folder();
  // A full disk should show before the first byte is overwritten.
  const off_t size = content_.file().status().st_size;
  if (!platform::reserve_space(target.descriptor(), size)) throw_system_fault("cannot write");

  backup.cancel();
  try {
    copy_content(content_.file(), target);
    if (::ftruncate(target.descriptor(), size) != 0 || !target.sync()) throw_system_fault("cannot write");
  } catch (const Error& error) {
    rescue.cancel();
    throw_fault(std::string(error.what()) + "; its new content is complete in " + rescue_path);
  }
  attributes.give_to(target);  // writing clears the set-user-ID bit and capabilities
}

std::string Replacement::back_up_by_copy(const Attributes& attributes, const std::string& suffix) const {
  NewFile copy(folder_);
  copy_content(original_, copy.file());
  attributes.give_to(copy.file());
  const platform::FileTimes old = platform::times_of(status_);
  const std::array times = {old.accessed, old.modified};
  ::futimens(copy.file().descriptor(), times.data());
  copy.sync();
  const auto name =
      claim_free_name(path_ + suffix, [&copy](const std::string& path) { return copy.take_new_name(path); });
  if (!name) throw_system_fault("cannot create the backup " + path_ + suffix);
  return *name;
}

// Makes the new names last. A folder that cannot be read cannot be synced, which is no reason to fail.
void Replacement::sync_folder() const {
  if (const File folder = File::open(folder_, O_RDONLY | O_DIRECTORY)) folder.sync();
}

}  // namespace parse::io
