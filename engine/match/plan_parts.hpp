// The inside of a Plan.
#pragma once

#include <mutex>

#include "engine/match/compiled.hpp"
#include "engine/match/matcher.hpp"
#include "engine/match/prefilter.hpp"

namespace parse {

struct Plan::Parts {
  Parts(Runtime& owner, const Value& rules, const Settings& chosen, TraceOutput output);

  bool scans() const { return settings.mode == Mode::scan || settings.mode == Mode::scan_lines; }
  bool by_lines() const { return settings.mode == Mode::lines || settings.mode == Mode::scan_lines; }
  StateOptions state_options() const;

  // The two stages of compiling. Without them, the rules run as they are.
  void analyse();
  void generate_code();

  Runtime& runtime;
  Settings settings;
  TraceOutput trace;
  Reach reach;
  CompiledRules compiled;
  Prefilter prefilter;
  bool outer_collect_is_row = false;
  bool reads_line_number = false;

  // For Replay
  std::vector<Value> steering_words;
  std::size_t steered_by_code = 0;
  bool code_steers = false;  // so that a run without code could go anywhere
  bool needs_recording = false;
  // The interpreter touches the values of the rules, so threads take turns to diagnose a mismatch.
  mutable std::mutex diagnosing;

 private:
  void find_steering_words();
};

}  // namespace parse
