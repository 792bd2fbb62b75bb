// What code can learn of the world outside its runtime, and the `system` object that shows it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/eval/runtime.hpp"

namespace parse {

struct FileFacts {
  std::int64_t size;      // in bytes
  std::int64_t modified;  // in seconds since 1970
};

// The engine opens nothing itself. A host that lets code read files implements this. Each member throws Error.
class FileReader {
 public:
  virtual ~FileReader() = default;

  // Text comes as UTF-8 with line feeds. An empty encoding is detected.
  virtual std::string text(std::string_view path, const std::string& encoding) = 0;
  virtual std::string bytes(std::string_view path) = 0;
  // In order, with a slash after the name of each folder.
  virtual std::vector<std::string> entries(std::string_view folder) = 0;
  // Nothing if there is no such file.
  virtual std::optional<FileFacts> facts(std::string_view path) = 0;
  // Evaluates a script, and gives its last value.
  virtual Value run(std::string_view path, const Value& arguments) = 0;
  // Where relative paths start. It is absolute, and ends in a slash.
  virtual std::string folder() = 0;
};

struct Environment {
  FileReader* files = nullptr;
  std::string refusal;                 // ends the error that is raised while `files` is null
  std::vector<std::string> arguments;  // of the script
  std::uint64_t random_state = 0;
  Ref<Context> directive_words;
  Value script;  // `system/script`, once `script_of` has built it
  Value codecs;  // `system/codecs`, once `codecs_of` has built it
};

// The reader for a file! or url!. Throws Error for a URL, and where reading is not allowed. A file may change at any
// time, so each call counts in `Runtime::changes`.
FileReader& reader_for(Runtime& runtime, const Value& source);

Value script_of(Runtime& runtime);
Value codecs_of(Runtime& runtime);
// What directives know as `config`.
Value make_configuration();
Value make_system(Runtime& runtime);

}  // namespace parse
