// Stands in for libFuzzer in the ordinary build: gives a fuzz target each file of a folder, once.
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int count, char** arguments) {
  std::size_t cases = 0;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(count == 2 ? arguments[1] : "", unreadable)) {
    std::fprintf(stderr, "%s\n", entry.path().c_str());
    std::ifstream file(entry.path(), std::ios::binary);
    std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    bytes.reserve(1);  // libFuzzer never passes a null pointer
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
    ++cases;
  }
  if (cases == 0) std::fprintf(stderr, "usage: %s FOLDER, which must hold a case\n", arguments[0]);
  return cases == 0 ? 1 : 0;
}
