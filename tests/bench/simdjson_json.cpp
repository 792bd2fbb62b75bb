// A peer of the benchmark: validates a JSON file with simdjson's DOM parser, since On Demand does not check what it
// skips. The exit status is the verdict.
#include "simdjson_input.hpp"

int main(int count, char** arguments) {
  const std::string_view text = peer::padded_text(count, arguments);
  simdjson::dom::parser parser;
  std::_Exit(parser.parse(text.data(), text.size(), false).error() == simdjson::SUCCESS ? 0 : 1);
}
