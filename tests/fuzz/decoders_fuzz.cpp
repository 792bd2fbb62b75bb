// Fuzzes the way in and the way back: any bytes give text or an Error, the same mapped or streamed in small pieces,
// and text that is "changed" to itself is written back as the bytes it was read from.
// The first byte of a case picks the options; the rest is the file.
#include <sys/mman.h>

#include <array>
#include <optional>
#include <string>

#include "io/rewriting/rewrite.hpp"
#include "tests/fuzz/support.hpp"

namespace parse {

using namespace io;

namespace {

struct Reading {
  std::string text;
  std::string written;
  bool compressed = false;

  bool operator==(const Reading&) const = default;
};

ReadOptions options_picked_by(unsigned char choice) {
  constexpr std::array encodings = {"", "", "utf-16", "utf-32", "latin1", "cp1252", "cp932", "iso-2022-jp"};
  ReadOptions options;
  options.encoding = encodings.at(choice % encodings.size());
  options.separator = (choice & 8) != 0 ? '\0' : '\n';
  options.rewrites = true;
  return options;
}

std::optional<Reading> read_and_write_back(const File& file, const ReadOptions& options) {
  // Longer text comes from bombs, which only slow the search down.
  constexpr std::size_t most_text = std::size_t{1} << 20;
  InputFile input(file.own_path(), options);
  Output output;
  PrintedInputs printed(output, true);
  const auto rewrite = printed.add(input);
  Reading reading;
  try {
    while (std::optional<InputPiece> piece = input.next()) {
      piece->prepare();
      const std::string copy(piece->text());
      fuzz::require(piece->last() || copy.ends_with(options.separator), "a piece ends with a separator");
      const Edit edit{0, copy.size(), copy.size()};
      rewrite->add(*piece, piece->text(), copy, {&edit, 1});
      reading.text += copy;
      if (reading.text.size() > most_text) return std::nullopt;
    }
    rewrite->finish();
  } catch (const Error&) {
    return std::nullopt;
  }
  reading.written = output.buffer().view();
  reading.compressed = input.form().compression != Compression::none;
  return reading;
}

void check_decoders(std::string_view bytes) {
  if (bytes.empty()) return;
  set_memory_limit(std::size_t{8} << 20);
  const auto choice = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  const File file(::memfd_create("case", MFD_CLOEXEC));
  fuzz::require(file && write_fully(file.descriptor(), bytes) == 0, "the case is stored");

  ReadOptions options = options_picked_by(choice);
  const std::optional<Reading> whole = read_and_write_back(file, options);
  if (whole && !whole->compressed) fuzz::require(whole->written == bytes, "text is written back as it was");

  options.whole = false;
  options.piece_size = 1 + std::size_t{choice} / 16 * 5;
  fuzz::require(read_and_write_back(file, options) == whole, "pieces read as the whole does");
  options.smallest_mapped = 1;
  fuzz::require(read_and_write_back(file, options) == whole, "a mapped file reads as a stream does");
}

}  // namespace
}  // namespace parse

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return parse::fuzz::within_limits(data, size, parse::check_decoders);
}
