// Uses the installed engine: reads settings with rules that call a C++ function and a form defined in C++.
#include <array>
#include <cstdio>
#include <parse/parse.hpp>

using parse::api::Value;
using parse::api::Values;

namespace {

// `list of RULE by RULE`
parse::api::Syntax list_form() {
  parse::api::Syntax form;
  form.parser = [](std::span<const std::string> symbols, std::string_view) -> std::optional<std::string> {
    constexpr std::array parts{"of", "$rule$", "by", "$rule$"};
    if (symbols.size() > parts.size()) return std::nullopt;
    return parts[symbols.size() - 1];
  };
  form.implementation = [](Values inputs) {
    const Value next = Value::block(std::array{inputs[1], inputs[0]});
    return Value::block(std::array{inputs[0], Value::load("any"), next});
  };
  return form;
}

}  // namespace

int main(int count, char** arguments) {
  parse::api::Engine engine;
  engine.define_syntax("list", list_form());
  engine.define_function("kibibytes", "size [integer!]",
                         [](Values given) { return Value::integer(given[0].as_integer() * 1024); });
  engine.evaluate(R"(setting: [keep copy name some letter "=" copy size 1 9 digit keep (kibibytes to integer! size)])");
  parse::api::Rules settings = engine.compile(R"(collect [list of [collect setting] by ","])");

  const parse::api::Result result = settings.match(count > 1 ? arguments[1] : "", [](Values row) {
    if (row.size() == 2) std::printf("%s: %s bytes\n", row[0].text().c_str(), row[1].text().c_str());
  });
  if (result.mismatch) std::printf("mismatch at byte %zu\n", result.mismatch->offset);
  return result ? 0 : 1;
}
