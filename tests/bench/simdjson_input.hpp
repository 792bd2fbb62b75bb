// The input of the simdjson peers. A file is mapped, which is quicker than the library's own way to load it.
#pragma once

#include <fcntl.h>
#include <simdjson.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

namespace peer {

// The padding that simdjson needs follows the text. A failure ends the process.
inline std::string_view padded_text(int count, char** arguments) {
  constexpr std::size_t most_from_pipe = std::size_t{4} << 30U;
  struct stat status {};
  const int file = count == 2 ? open(arguments[1], O_RDONLY) : -1;
  if (file < 0 || fstat(file, &status) != 0) std::_Exit(2);
  const bool is_file = S_ISREG(status.st_mode);
  std::size_t size = is_file ? static_cast<std::size_t>(status.st_size) : 0;
  void* const text = mmap(nullptr, (is_file ? size : most_from_pipe) + simdjson::SIMDJSON_PADDING,
                          PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (text == MAP_FAILED) std::_Exit(2);
  if (is_file && mmap(text, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, file, 0) == MAP_FAILED) std::_Exit(2);
  for (ssize_t got = 0; !is_file && (got = read(file, static_cast<char*>(text) + size, most_from_pipe - size)) > 0;)
    size += static_cast<std::size_t>(got);
  return {static_cast<const char*>(text), size};
}

}  // namespace peer
