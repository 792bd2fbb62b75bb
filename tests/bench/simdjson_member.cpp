// Prints the member at .[-1]."639-5"[0].name of a JSON file, with simdjson's On Demand interface.
#include <simdjson.h>
#include <iostream>
int main(int count, char** arguments) {
  if (count != 2) return 2;
  const simdjson::padded_string text = simdjson::padded_string::load(arguments[1]);
  simdjson::ondemand::parser parser;
  simdjson::ondemand::document document = parser.iterate(text);
  const std::string_view name = document.at_pointer("/534/639-3/7000/name");
  std::cout << name << '\n';
}
