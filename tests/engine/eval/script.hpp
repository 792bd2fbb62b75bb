// Runs code in a runtime of its own, and checks tables of code and results.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/mold.hpp"
#include "tests/catch.hpp"

namespace parse {

// The molded value of the code, or the id and the message of its error.
inline std::string outcome_of(Runtime& runtime, std::string_view code) {
  try {
    return mold(runtime.evaluate(read_all(code)), {.flat = true});
  } catch (const Error& error) {
    return std::string("** ") + error.id() + ": " + error.what();
  }
}

struct ScriptCase {
  std::string_view code;
  std::string_view expected;  // an error, which starts with "** ", is matched by the start of its text
};

inline void check_scripts(std::initializer_list<ScriptCase> cases, std::string_view prelude = "") {
  for (const ScriptCase& row : cases) {
    INFO(row.code);
    Runtime runtime;
    runtime.evaluate(read_all(prelude));
    const std::string outcome = outcome_of(runtime, row.code);
    CHECK(outcome.substr(0, row.expected.starts_with("** ") ? row.expected.size() : outcome.size()) == row.expected);
  }
}

}  // namespace parse
