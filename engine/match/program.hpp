// Rules taken as far towards machine code as they can go.
#pragma once

#include <memory>
#include <string>

#include "engine/match/prefilter.hpp"
#include "engine/native/native_matcher.hpp"
#include "engine/rules/input_use.hpp"

namespace parse {

// What a replay must know of the rules.
struct Steering {
  std::vector<Constant> words;    // that change, and decide what the rules match
  std::size_t words_of_code = 0;  // so many of the first may change in parens
  bool by_code = false;           // so that a run without code could go anywhere
  bool needs_recording = false;
};

// It never changes and holds no Value, so all threads share it.
struct Program {
  Settings settings;
  Survey survey;
  Constant rules = Constant::none;
  std::vector<Constant> captures;  // as for `Captures::declare`
  std::size_t field_count = 0;     // so many of the first are fields
  bool reads_line_number = false;

  std::optional<Steering> steering;  // if the rules have been analysed
  Prefilter prefilter;
  InputUse input_use = InputUse::anything;  // of the compiled rules, in lines and scans
  std::vector<ByteSet> scouted_loops;       // the bytes with which a pass of each can begin
  std::unique_ptr<native::NativeRules> native;
  std::string reason;  // why there is no machine code

  bool has_machine_code() const { return native && !native->portable; }
};

// A program with the values that its constants stand for in one runtime.
struct BoundProgram {
  const Program* operator->() const { return program.get(); }
  const Value& rules() const { return constants[program->rules]; }

  std::shared_ptr<const Program> program;
  Constants constants;
};

}  // namespace parse
