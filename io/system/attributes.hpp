// What a file has besides its content: owner, mode, and extended attributes, which include access control lists.
#pragma once

#include "engine/platform/platform.hpp"
#include "io/system/file.hpp"

namespace parse::io {

class Attributes {
 public:
  explicit Attributes(const File& file);

  // Gives the file as many of them as it can take, and no others. Returns whether that was all.
  bool give_to(const File& file) const;

 private:
  bool give_extended_to(const File& file) const;

  FileStatus status_;
  platform::ExtendedAttributes extended_;
};

}  // namespace parse::io
