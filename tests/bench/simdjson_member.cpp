// A peer of the benchmark: prints .summary.owner.name of a JSON file with simdjson's On Demand interface.
#include <iostream>

#include "simdjson_input.hpp"

int main(int count, char** arguments) {
  const std::string_view text = peer::padded_text(count, arguments);
  simdjson::ondemand::parser parser;
  simdjson::ondemand::document document;
  std::string_view name;
  if (parser.iterate(text, text.size() + simdjson::SIMDJSON_PADDING).get(document) != simdjson::SUCCESS ||
      document["summary"]["owner"]["name"].get(name) != simdjson::SUCCESS) {
    return 1;
  }
  std::cout << name << '\n';
}
