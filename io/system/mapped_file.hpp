// A file in memory that survives being truncated: what is lost reads as zeros, and the mapping remembers it.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "io/system/file.hpp"

namespace parse {

class MappedFile {
 public:
  // Null if the file cannot be mapped, in which case it can still be read.
  static std::unique_ptr<MappedFile> map(const File& file, std::size_t size);
  ~MappedFile();

  std::string_view bytes() const { return bytes_; }
  // Whether a page was touched that the file no longer has.
  bool lost_pages() const;

 private:
  struct Parts;
  MappedFile();

  std::unique_ptr<Parts> parts_;
  std::string_view bytes_;
};

}  // namespace parse
