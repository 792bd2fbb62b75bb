// Reads and sets a file's attributes, in an order in which none undoes another.
#include "io/system/attributes.hpp"

#include <unistd.h>

namespace parse::io {

Attributes::Attributes(const File& file)
    : status_(file.status()), extended_(platform::extended_attributes(file.descriptor())) {}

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
  ::fchmod(descriptor, status_.st_mode & ~S_IFMT);
  return extended && file.status().st_mode == status_.st_mode;
}

bool Attributes::give_extended_to(const File& file) const {
  const int descriptor = file.descriptor();
  const auto present = platform::extended_attributes(descriptor).values;
  bool all = extended_.complete;
  // Such as the access control list that a new file inherits from its folder.
  for (const auto& [name, value] : present) {
    if (!extended_.values.contains(name)) all = platform::remove_extended_attribute(descriptor, name) && all;
  }
  // Backwards, so that "user." comes before the "system." list, which may take away the right to write.
  for (auto entry = extended_.values.rbegin(); entry != extended_.values.rend(); ++entry) {
    const auto& [name, value] = *entry;
    const auto found = present.find(name);
    if (found != present.end() && found->second == value) continue;
    all = platform::set_extended_attribute(descriptor, name, value) && all;
  }
  return all;
}

}  // namespace parse::io
