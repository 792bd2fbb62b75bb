// A file in memory that survives being truncated: what is lost reads as zeros, and the mapping remembers it.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "io/system/byte_buffer.hpp"
#include "io/system/file.hpp"

namespace parse::io {

class MappedFile {
 public:
  // Null if the file cannot be mapped, in which case it can still be read.
  static std::unique_ptr<MappedFile> map(const File& file, std::size_t size);
  ~MappedFile();

  std::string_view bytes() const { return bytes_; }
  // The same bytes as a part of `bytes`, read into the buffer. Where they are lost, it gives the part itself.
  std::string_view copy_of(std::string_view part, ByteBuffer& buffer) const;
  // Whether a page was touched that the file no longer has.
  bool lost_pages() const;

 private:
  struct Parts;
  MappedFile();

  std::unique_ptr<Parts> parts_;
  std::string_view bytes_;
};

}  // namespace parse::io
