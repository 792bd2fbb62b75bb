// What the tests of io/ share: a folder for their files, and ways to read and to save text.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>
#include <vector>

#include "engine/value/error.hpp"
#include "io/coding/detection.hpp"
#include "io/input/input.hpp"
#include "io/rewriting/saved_output.hpp"
#include "tests/catch.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {

using namespace io;
using namespace std::string_literals;

class Folder {
 public:
  Folder() { REQUIRE(::mkdtemp(path_.data()) != nullptr); }
  ~Folder() { std::filesystem::remove_all(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  std::string path(const std::string& name) const { return path_ + '/' + name; }
  std::string write(const std::string& content, const std::string& name = "input") const {
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
  }
  std::string read(const std::string& name = "input") const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  long entries() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "parse-test-XXXXXX";
};

// Mapped and streamed, whole and in pieces down to the smallest.
inline std::vector<ReadOptions> ways_to_read(ReadOptions options = {}) {
  std::vector<ReadOptions> ways;
  for (const std::size_t smallest_mapped : {std::size_t{1}, std::string::npos}) {
    for (const std::size_t piece_size : {1U, 2U, 7U, 4096U}) {
      options.smallest_mapped = smallest_mapped;
      options.piece_size = piece_size;
      options.whole = piece_size == 2;
      ways.push_back(options);
    }
  }
  return ways;
}

inline std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

inline std::string random_text(std::mt19937& random, const std::vector<std::string>& parts, std::size_t most) {
  std::string text;
  for (std::size_t count = random() % (most + 1); count > 0; --count) text += parts[random() % parts.size()];
  return text;
}

inline std::string saved_as(const std::string& text, const std::string& encoding,
                            Compression compression = Compression::none) {
  InputForm form;
  detect_encoding("", encoding, false, form);
  form.compression = compression;
  Output output;
  SavedOutput saved(form, true, output);
  saved.write(text);
  saved.finish();
  return std::string(output.buffer().view());
}

inline bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace parse::testing
