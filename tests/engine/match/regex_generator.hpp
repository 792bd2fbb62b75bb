// Regular expressions made from a stream of choices, over the characters of generated inputs.
#pragma once

#include <string>

#include "tests/engine/match/code_generator.hpp"

namespace parse::testing {

class RegexGenerator : protected CodeGenerator {
 public:
  using CodeGenerator::CodeGenerator;

  // Named groups set the words x and y.
  std::string regex(bool has_names) {
    has_names_ = has_names;
    return (one_in(6) ? pick({"(?i)", "(?m)", "(?s)", "(?U)"}) : "") + branches(2);
  }

 private:
  std::string branches(int depth) {
    std::string all;
    for (std::size_t more = pick<std::size_t>({1, 1, 1, 2, 3}); more > 0; --more) {
      for (std::size_t count = pick<std::size_t>({1, 2, 2, 3, 3, 0}); count > 0; --count) all += piece(depth);
      if (more > 1) all += '|';
    }
    return all;
  }

  std::string piece(int depth) {
    if (one_in(7)) return pick({"^", "$", R"(\b)", R"(\b)", R"(\B)", R"(\A)", R"(\z)", "(?m:^)", "(?m:$)", "(?i)"});
    const std::string repeated = atom(depth);
    return one_in(2) ? repeated
                     : repeated + pick({"*", "+", "+", "?", "{2}", "{1,2}", "{2,}", "{0}", "*?", "+?", "??"});
  }

  std::string atom(int depth) {
    if (depth > 0 && one_in(4)) {
      const std::string opening = has_names_ && one_in(2) ? pick({"(?P<x>", "(?<y>"}) : pick({"(", "(?:", "(?i:"});
      return opening + branches(depth - 1) + ")";
    }
    if (one_in(2)) return pick({"a", "a", "b", "c", "1", " ", "s", "é", R"(\()", R"(\n)", R"(\Qa(\E)", R"(\141)"});
    return pick({".", "[ab]", "[^a]", R"([^\n ])", R"(\w)", R"(\w)", R"(\W)", R"(\d)", R"(\s)", R"(\S)", "[]a-c]",
                 "[[:alpha:]]", "[éя]", R"(\p{Greek})", R"(\xe9)", R"([\x{41}-\x{17F}])"});
  }

  bool has_names_ = false;
};

}  // namespace parse::testing
