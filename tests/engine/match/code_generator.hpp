// Code for parens. Most of it is well typed, so that the closures' short cuts are taken, and it always ends.
#pragma once

#include <string>

#include "tests/engine/match/choices.hpp"

namespace parse::testing {

class CodeGenerator : protected Choices {
 public:
  using Choices::Choices;

 protected:
  // `u` and `v` are what the rules copy.
  static constexpr const char* code_definitions =
      "u: {1} v: {b} k: 2 total: 0 table: make map! [{a} 1] stack: copy [] twice: func [w] [w * 2] "
      "shout: func [w /local t] [t: copy w append t {!}] ";

  std::string number(int depth) {
    if (depth < 0 || one_in(3))
      return pick({"1", "7", "k", "total", "length? u", "length? stack", "any [table/:u 0]", "any [select table v 3]"});
    if (one_in(6)) return pick({"to integer! u", "to INTEGER! v", "to-integer u", "9223372036854775807", "1.5", "u"});
    if (one_in(6)) return "twice " + number(depth - 1);
    if (one_in(6)) return joined({"either ", test(depth - 1), " [", number(depth - 1), "] [", number(depth - 1), "]"});
    return joined({"(", number(depth - 1), ")", pick({" + ", " + ", " - ", " * "}), number(depth - 1)});
  }

  std::string text(int depth) {
    if (depth < 0 || one_in(2)) return pick({"u", "u", "v", "{A}", "{}", "{ }", "copy u", "shout v", "form k"});
    return joined({"rejoin [", any_value(depth - 1), " ", any_value(depth - 1), one_in(2) ? " u]" : "]"});
  }

  std::string test(int depth) {
    if (depth < 0 || one_in(3)) return pick({"u = v", "empty? u", "table/:v", "select/case table u", "find u {a}"});
    if (one_in(3)) return joined({pick({"any [", "all [", "not any ["}), test(depth - 1), " ", test(depth - 1), "]"});
    return joined({"(", number(depth - 1), ")", pick({" < ", " >= ", " = ", " <> "}), number(depth - 1)});
  }

  std::string any_value(int depth) {
    if (one_in(8)) return one_in(2) ? test(depth) : pick({"none", "true", "table/:u"});
    return one_in(3) ? number(depth) : text(depth);
  }

  // Without `carries`, it mostly sets a word before it reads it.
  std::string statement(bool carries) {
    if (one_in(4)) return joined({"print [", any_value(1), " ", any_value(0), "]"});
    if (one_in(4)) return joined({"k: length? ", text(1), pick({"", " print k", " v: copy u", " append u {c}"})});
    if (one_in(4)) return joined({pick({"if ", "unless "}), test(1), " [", statement(carries), "]"});
    if (!carries) return joined({"v: copy ", text(1), pick({"", " uppercase v", " foreach c u [append v c]"})});
    if (one_in(3)) return "total: total + " + number(1);
    return pick({"table/:u: 1 + any [table/:u 0]", "put table v k", "put/case table u 5", "clear table",
                 "append stack u", "append stack k", "print mold take/last stack", "u: v", "total: total + 1",
                 "table/:k: u"});
  }

  // It may replace a rule, a set or a function that the compiler took for constant.
  std::string opaque_statement() {
    return joined({"do load ", pick({"{k: 3}", "{k: 3}", "{print u}", "{ab: charset \"bc\"}", "{leaf: [\"a\" skip]}",
                                     "{twice: func [w] [w]}", "{k: does [4]}", "{change leaf \"b\"}"})});
  }

 private:
  // The parts of a list are evaluated in order, which the operands of `+` are not.
  static std::string joined(std::initializer_list<std::string> parts) {
    std::string all;
    for (const std::string& part : parts) all += part;
    return all;
  }
};

}  // namespace parse::testing
