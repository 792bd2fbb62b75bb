// Inputs in every form, mapped and streamed down to the smallest buffer, and the ways in which reading fails.
#include <unistd.h>

#include <algorithm>
#include <array>

#include "engine/value/memory.hpp"
#include "tests/io/support.hpp"

namespace parse::testing {
namespace {

constexpr std::array compressions = {Compression::gzip, Compression::bzip2, Compression::xz, Compression::zstd};

// Also checks what every sequence of pieces promises.
std::string read_in_pieces(const std::string& path, const ReadOptions& options) {
  InputFile input(path, options);
  std::string text;
  std::size_t line = 1;
  bool last = false;
  while (std::optional<InputPiece> piece = input.next()) {
    piece->prepare();
    const bool well_cut = !last && (piece->last() || (!options.whole && piece->text().ends_with(options.separator)));
    if (!well_cut || piece->first_line() != line) FAIL("bad piece " << piece->number());
    line += static_cast<std::size_t>(std::ranges::count(piece->text(), options.separator));
    text += piece->text();
    last = piece->last();
  }
  CHECK(last);
  return text;
}

void check_reads_as(const std::string& saved, const std::string& text, const ReadOptions& options = {}) {
  const Folder folder;
  const std::string path = folder.write(saved);
  for (const ReadOptions& way : ways_to_read(options)) {
    CAPTURE(saved.substr(0, 40), way.piece_size, way.smallest_mapped);
    CHECK(read_in_pieces(path, way) == text);
  }
}

ReadOptions in_encoding(const std::string& name) {
  ReadOptions options;
  options.encoding = name;
  return options;
}

ReadOptions in_lines() {
  ReadOptions options;
  options.whole = false;
  return options;
}

std::string read_fault(const std::string& saved, const ReadOptions& options = {}) {
  const Folder folder;
  return error_of([&] { read_text(folder.write(saved), options); });
}

class Pipe {
 public:
  Pipe() { REQUIRE(::pipe(ends_.data()) == 0); }
  ~Pipe() {
    ::close(ends_[0]);
    end();
  }

  std::string path() const { return "/dev/fd/" + std::to_string(ends_[0]); }
  void send(std::string_view bytes) const { REQUIRE(write_fully(ends_[1], bytes) == 0); }
  void end() { ::close(std::exchange(ends_[1], -1)); }

 private:
  std::array<int, 2> ends_{};
};

TEST_CASE("short inputs read as their text") {
  const std::vector<std::pair<std::string, std::string>> rows = {
      {"", ""},
      {"a", "a"},
      {"a\0b\xFF\n"s, "a\0b\xFF\n"s},
      {"BZh", "BZh"},
      {"BZh9 is how bzip2 starts\n", "BZh9 is how bzip2 starts\n"},
      {"\x1F\x8B", "\x1F\x8B"},
      {"\xEF\xBB\xBF", ""},
      {"\xEF\xBB\xBFx\xEF\xBB\xBF", "x\xEF\xBB\xBF"},
      {"\xFF\xFEx\0\xAC\x20\x3D\xD8\x00\xDE"s, "x€😀"},
      {"\xFE\xFF\0x\x20\xAC\xD8\x3D\xDE\x00"s, "x€😀"},
      {"\xFF\xFE\0\0x\0\0\0\x00\xF6\x01\x00"s, "x😀"},
      {"\0\0\xFE\xFF\0\0\0x\x00\x01\xF6\x00"s, "x😀"},
      {"\xFF\xFE\x3D\xD8x\0\x3D\xD8"s, "\xED\xA0\xBDx\xED\xA0\xBD"},
      {"a\r\nb\nc\rd\r\r\n", "a\nb\nc\rd\r\n"},
      {"a\rb\r\r", "a\nb\n\n"},
  };
  for (const auto& [saved, text] : rows) check_reads_as(saved, text);
}

TEST_CASE("every encoding and ending reads as the same text, in any compression") {
  const std::string text = repeated("plain ASCII words, and then café\n", 30) + "end";
  for (const std::string ending : {"\n", "\r\n", "\r"}) {
    const std::string lines = repeated("plain ASCII words, and then café" + ending, 30) + "end";
    for (const std::string name : {"utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"}) {
      check_reads_as(saved_as("\uFEFF" + lines, name), text);
    }
    for (const std::string name : {"UTF-16LE", "UTF-16BE"}) check_reads_as(saved_as(lines, name), text);
    for (const std::string name : {"latin1", "cp1252"}) check_reads_as(saved_as(lines, name), text, in_encoding(name));
    check_reads_as(saved_as(lines, "utf-16be"), text, in_encoding("utf-16"));
    check_reads_as(saved_as(lines, "utf-32be"), text, in_encoding("utf-32"));
    for (const Compression compression : compressions) check_reads_as(saved_as(lines, "utf-16le", compression), text);
  }
}

TEST_CASE("legacy code pages") {
  check_reads_as("\x80\x81\x9F\xE9", "€\u0081Ÿé", in_encoding("windows-1252"));
  check_reads_as("\x80\xE9", "\u0080é", in_encoding("ISO_8859-1"));
  check_reads_as(repeated("\x93\xFA\x96\x7B\n", 200), repeated("日本\n", 200), in_encoding("Shift_JIS"));
  check_reads_as("\xEF\xBB\xBF\xC3\xA9", "é", in_encoding("latin1"));
  for (const std::string name : {"klingon", "", "ascii//IGNORE"}) {
    CHECK(has(error_of([&] { check_encoding_name(name); }), "unknown encoding"));
  }
}

TEST_CASE("UTF-16 is guessed from nine in ten of 8 to 256 pairs") {
  const auto wide = [](const std::string& text) { return saved_as(text, "utf-16le"); };
  check_reads_as(wide("1234567"), wide("1234567"));
  check_reads_as(wide("12345678"), "12345678");
  check_reads_as(wide("123456789é"), "123456789é");
  check_reads_as(wide("12345678é"), wide("12345678é"));
  const std::string late = repeated("a", 256) + repeated("é", 256);
  check_reads_as(wide(late), late);
}

TEST_CASE("CR alone ends lines only if the first 64 KiB hold no LF") {
  const std::string start = repeated("x", ending_sample_size - 3);
  const Folder folder;
  ReadOptions options = in_lines();
  options.piece_size = 5;
  for (const std::size_t smallest_mapped : {std::size_t{1}, std::string::npos}) {
    options.smallest_mapped = smallest_mapped;
    CHECK(read_in_pieces(folder.write(start + "\rx\nx\r"), options) == start + "\rx\nx\r");
    CHECK(read_in_pieces(folder.write(start + "\rxx" + repeated("\nx\r\n\r\r\n", 9)), options) ==
          start + "\nxx" + repeated("\nx\n\n\n", 9));
  }
}

TEST_CASE("options turn detection off") {
  const std::string wide = saved_as(repeated("a\r\n", 300), "utf-16le");
  const std::string packed = saved_as("a\r\n", "", Compression::gzip);
  ReadOptions options;
  SECTION("raw newlines") {
    options.raw_newlines = true;
    check_reads_as(wide, repeated("a\r\n", 300), options);
  }
  SECTION("records that end in NUL") {
    options.separator = '\0';
    check_reads_as(wide, wide, options);
  }
  SECTION("binary") {
    options.binary = true;
    check_reads_as("\xFF\xFE" + wide, "\xFF\xFE" + wide, options);
    check_reads_as(packed, packed, options);
    options.decompress = true;
    check_reads_as(packed, "a\r\n", options);
  }
}

TEST_CASE("members may follow one another, and no truncation goes unnoticed") {
  std::mt19937 random(1);
  const std::string text = random_text(random, {"a", "b", "cd", "\n"}, 400) + '\n';
  for (const Compression compression : compressions) {
    const std::string member = saved_as(text, "", compression);
    const std::string empty = saved_as("", "", compression);
    check_reads_as(empty, "");
    check_reads_as(member + empty + member, text + text);
    for (std::size_t size = 10; size < 2 * member.size(); ++size) {
      CAPTURE(name_of(compression), size);
      if (size != member.size()) CHECK(has(read_fault((member + member).substr(0, size)), "truncated"));
    }
    std::string damaged = member;
    damaged[compression == Compression::zstd ? 4 : member.size() / 2] ^= '\x08';
    CHECK(has(read_fault(damaged), std::string(name_of(compression))));
    check_reads_as(member + std::string(700, '\0'), text);
    if (compression == Compression::bzip2) continue;
    CHECK(has(read_fault(member + "some text that is no member"), "followed by"));
  }
}

TEST_CASE("the lines before a fault are delivered") {
  const Folder folder;
  InputFile input(folder.write(saved_as(repeated("line\n", 200) + "cut", "", Compression::gzip) + "\x1F"), in_lines());
  CHECK(input.next()->text() == repeated("line\n", 200));
  CHECK(has(error_of([&] { input.next(); }), "truncated"));
}

TEST_CASE("malformed text is never dropped in silence") {
  CHECK(has(read_fault("\xFF\xFEx\0y"s), "middle of a character"));
  CHECK(has(read_fault("\xFF\xFE\0\0x\0\0\0\0\0\x11\0"s), "offset 4"));
  CHECK(has(read_fault("ab\xFF", in_encoding("ascii")), "offset 2"));
  CHECK(has(read_fault("a\x93", in_encoding("Shift_JIS")), "middle of a character"));
}

TEST_CASE("what is not a plain file") {
  const Folder folder;
  CHECK(error_of([&] { read_text(folder.path("missing")); }) == "No such file or directory");
  CHECK(error_of([&] { read_text(folder.path("")); }) == "Is a directory");
  CHECK(read_text("/proc/self/status").starts_with("Name:"));
  CHECK(read_text("/dev/null").empty());
}

TEST_CASE("a pipe's lines arrive at once, and each pause is announced") {
  const auto first = GENERATE("a\n"s, "B\n"s, "\xFF\xFE\x61\0\n\0"s, saved_as("a\n", "", Compression::gzip));
  Pipe pipe;
  int pauses = 0;
  ReadOptions options = in_lines();
  options.on_pause = [&] {
    ++pauses;
    pipe.end();
  };
  InputFile input(pipe.path(), options);
  pipe.send(first);
  CHECK(input.next()->text().size() == 2);
  CHECK(pauses == 0);
  CHECK(input.next()->last());
  CHECK(pauses == 1);
}

TEST_CASE("a pipe that gives one byte at a time reads like a file") {
  const auto saved =
      GENERATE(saved_as("\uFEFFé😀\r\nb\r\n", "utf-16be"), saved_as("é😀\r\nb\r\n", "", Compression::zstd));
  Pipe pipe;
  std::size_t sent = 0;
  ReadOptions options = in_lines();
  options.on_pause = [&] { sent < saved.size() ? pipe.send(saved.substr(sent++, 1)) : pipe.end(); };
  CHECK(read_in_pieces(pipe.path(), options) == "é😀\nb\n");
}

TEST_CASE("an endless line and a bomb meet the memory budget, which many lines do not") {
  const Folder folder;
  const std::string bomb = folder.write(saved_as(repeated(repeated("x", 99) + '\n', 100'000), "", Compression::zstd));
  const std::size_t limit = memory_limit();
  set_memory_limit(4 << 20);  // room for the decoder's window
  CHECK(has(error_of([] { InputFile("/dev/zero", in_lines()).next(); }), "memory budget"));
  CHECK(has(error_of([&] { InputFile(bomb, {}).next(); }), "memory budget"));
  CHECK(error_of([&] { read_text(bomb, in_lines()); }).empty());
  set_memory_limit(limit);
}

TEST_CASE("a mapped file that shrinks is an error, and its zeros are not written") {
  const Folder folder;
  const std::string text = repeated("some line\n", 20'000);
  const auto new_size = GENERATE_REF(std::size_t{0}, text.size() - 3);
  InputFile input(folder.write(text), {});
  const InputPiece piece = *input.next();
  std::string written;
  Output output([&](std::string_view bytes) { written += bytes; });
  output.write("earlier\n");
  {
    const Output::Guard guard(output, input);
    std::filesystem::resize_file(input.path(), new_size);
    CHECK(piece.text().back() == '\0');
    output.write(piece.text().substr(text.size() - 10));
    CHECK(has(error_of([&] { output.flush(); }), "shrank"));
    output.write(piece.text().substr(text.size() - 10));
  }
  output.flush();
  CHECK(written == "earlier\n");
  CHECK(has(error_of([&] { input.check_intact(); }), "shrank"));
}

TEST_CASE("an input tells what it found") {
  const Folder folder;
  const std::string saved = saved_as("\uFEFF" + "a\r\n"s, "utf-16le", Compression::xz);
  InputFile packed(folder.write(saved), {});
  packed.next();
  CHECK(packed.describe() == "xz, UTF-16LE with a byte-order mark, CRLF, streamed");
  CHECK(packed.progress().done == saved.size());
  CHECK(packed.progress().total == saved.size());

  InputFile large(folder.write(repeated("é\n", 50'000) + "\xE9\n"), {});
  CHECK(large.next()->first_stray_line() == 50'001U);
  CHECK(large.describe() == "UTF-8, LF, mapped");
}

}  // namespace
}  // namespace parse::testing
