// zlib, libbz2, liblzma and libzstd behind one interface.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "io/coding/input_form.hpp"

namespace parse::io {

// Packs or unpacks one member of a compressed file, a step at a time.
class Codec {
 public:
  virtual ~Codec() = default;
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;

  // Takes from the front of `input`, and fills `room` from its front. `last` tells a packer that no more will follow.
  // Returns whether the member is complete. Throws Error.
  virtual bool step(std::string_view& input, std::span<char>& room, bool last) = 0;
  // Makes an unpacker ready for another member.
  virtual void restart() {}
  // What the member has made an unpacker reserve. None of it is touched before there is data for it.
  virtual std::size_t memory() const { return 0; }
};

// `label` is filled from the first member's header, before any of its content is given.
std::unique_ptr<Codec> make_unpacker(Compression compression, GzipLabel& label);
std::unique_ptr<Codec> make_packer(Compression compression, const GzipLabel& label);

// Throws Error, as in "the gzip data is truncated".
[[noreturn]] void throw_bad_data(Compression compression, std::string_view cause);

}  // namespace parse::io
