// Prints .summary.owner.name of a JSON file with simdjson's On Demand interface. The file is mapped, which is quicker
// than the library's own way to load it.
#include <fcntl.h>
#include <simdjson.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <iostream>

int main(int count, char** arguments) {
  struct stat status {};
  const int file = count == 2 ? open(arguments[1], O_RDONLY) : -1;
  if (file < 0 || fstat(file, &status) != 0) return 2;
  const auto size = static_cast<std::size_t>(status.st_size);
  const std::size_t room = size + simdjson::SIMDJSON_PADDING;
  void* const text = mmap(nullptr, room, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (text == MAP_FAILED || mmap(text, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, file, 0) == MAP_FAILED) return 2;

  simdjson::ondemand::parser parser;
  simdjson::ondemand::document document;
  std::string_view name;
  if (parser.iterate(static_cast<const char*>(text), size, room).get(document) != simdjson::SUCCESS ||
      document["summary"]["owner"]["name"].get(name) != simdjson::SUCCESS) {
    return 1;
  }
  std::cout << name << '\n';
}
