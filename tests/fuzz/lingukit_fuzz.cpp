// Fuzzes the Lingukit front end: any bytes give a located Error, or rules that can be compiled and matched.
// What follows a NUL, if there is one, is the input to match.
#include <algorithm>
#include <cstdint>

#include "engine/lingukit/lingukit.hpp"
#include "engine/match/matcher.hpp"
#include "tests/fuzz/support.hpp"

namespace parse {
namespace {

class TreeChecker final : public Sink {
 public:
  explicit TreeChecker(std::size_t input_size) : input_size_(input_size) {}

  void tree(std::span<const TreeNode> nodes) override {
    std::uint32_t deepest_allowed = 0;
    for (const TreeNode& node : nodes) {
      fuzz::require(node.start < node.end && node.end <= input_size_, "a node covers some of the input");
      fuzz::require(node.level <= deepest_allowed, "a node follows its parent");
      deepest_allowed = node.level + 1;
    }
  }

 private:
  std::size_t input_size_;
};

void match_top_rule(const LingukitGrammar& grammar, std::string_view input) {
  Runtime runtime;
  install_dialect(runtime);
  Settings settings;
  settings.product = Product::tree;
  settings.exact_case = true;
  Piece piece;
  piece.bytes = input;
  TreeChecker checker(input.size());
  try {
    Plan plan(runtime, Value::block({grammar.rules.front()}), settings);
    Matcher(plan).run(piece, checker);
  } catch (const Error& error) {
    // Left recursion and endless loops are faults of the grammar that show only now.
    fuzz::require(*error.what() != '\0', "an error has a message");
  }
}

void check_lingukit(std::string_view bytes) {
  // Not registered, since a registered source is never freed.
  const Source source{"fuzz.lingukit", bytes.substr(0, bytes.find('\0')), {1}};
  LingukitGrammar grammar;
  try {
    grammar = translate_lingukit(source);
  } catch (const Error& error) {
    const bool located = error.location() && error.location().number <= source.start.plus(source.text.size()).number;
    fuzz::require(located || error.kind() == ErrorKind::limit, "an error lies in the text", error.what());
    return;
  }
  fuzz::require(!grammar.rules.empty(), "a grammar has a top rule");
  match_top_rule(grammar, bytes.substr(std::min(source.text.size() + 1, bytes.size())));
}

}  // namespace
}  // namespace parse

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return parse::fuzz::within_limits(data, size, parse::check_lingukit);
}
