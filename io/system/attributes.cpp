// Reads and sets a file's attributes, in an order in which none undoes another.
#include "io/system/attributes.hpp"

#include <linux/limits.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <memory>

namespace parse::io {

Attributes::Attributes(const File& file) : status_(file.status()) {
  const auto names = std::make_unique_for_overwrite<char[]>(XATTR_LIST_MAX);
  const auto value = std::make_unique_for_overwrite<char[]>(XATTR_SIZE_MAX);
  const ssize_t names_size = ::flistxattr(file.descriptor(), names.get(), XATTR_LIST_MAX);
  complete_ = names_size >= 0 || errno == ENOTSUP;
  for (ssize_t done = 0; done < names_size;) {
    const std::string name(names.get() + done);
    done += std::ssize(name) + 1;
    // The kernel derives these from the content.
    if (name == "security.ima" || name == "security.evm") continue;
    const ssize_t size = ::fgetxattr(file.descriptor(), name.c_str(), value.get(), XATTR_SIZE_MAX);
    if (size >= 0) extended_[name].assign(value.get(), static_cast<std::size_t>(size));
    complete_ = complete_ && size >= 0;
  }
}

// A change of owner clears capabilities and the set-user-ID bit, so it comes first.
bool Attributes::give_to(const File& file) const {
  const int descriptor = file.descriptor();
  const auto has_owner = [&] {
    const FileStatus now = file.status();
    return now.st_uid == status_.st_uid && now.st_gid == status_.st_gid;
  };
  const bool owned = has_owner() || (::fchown(descriptor, status_.st_uid, status_.st_gid) == 0 && has_owner());
  // With another owner or group, the same permissions would let other people in.
  if (!owned) return false;
  const bool extended = give_extended_to(file);
  ::fchmod(descriptor, status_.st_mode & ALLPERMS);
  return extended && file.status().st_mode == status_.st_mode;
}

bool Attributes::give_extended_to(const File& file) const {
  const Attributes present(file);
  bool all = complete_;
  // Such as the access control list that a new file inherits from its folder.
  for (const auto& [name, value] : present.extended_) {
    if (!extended_.contains(name)) all = ::fremovexattr(file.descriptor(), name.c_str()) == 0 && all;
  }
  // Backwards, so that "user." comes before the "system." list, which may take away the right to write.
  for (auto entry = extended_.rbegin(); entry != extended_.rend(); ++entry) {
    const auto& [name, value] = *entry;
    const auto found = present.extended_.find(name);
    if (found != present.extended_.end() && found->second == value) continue;
    all = ::fsetxattr(file.descriptor(), name.c_str(), value.data(), value.size(), 0) == 0 && all;
  }
  return all;
}

}  // namespace parse::io
