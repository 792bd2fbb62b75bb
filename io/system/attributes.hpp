// What a file has besides its content: owner, mode, and extended attributes, which include access control lists.
#pragma once

#include <map>
#include <string>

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
  std::map<std::string, std::string> extended_;
  bool complete_ = true;
};

}  // namespace parse::io
