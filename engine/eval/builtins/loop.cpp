// The loops, with `break` and `continue`.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/convert.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

class Loop {
 public:
  explicit Loop(Runtime& runtime) : runtime_(runtime), open_(runtime.activity.loops, runtime.activity.loops + 1) {}

  // Whether the loop goes on. The value of the code is left in `result`.
  bool pass(const Value& code) {
    Activity& activity = runtime_.activity;
    collect_cycles_if_due();
    result = run_code(runtime_, code);
    continued = activity.signal == Signal::continue_loop;
    if (!activity.interrupted()) return true;
    if (continued || activity.signal == Signal::break_loop) result = activity.take_signal();
    return continued;
  }

  // For a loop that only its own code can end: a whole round that changed nothing would repeat for ever.
  void require_progress(std::string_view name) {
    if (std::exchange(changes_, runtime_.changes) != runtime_.changes) return;
    throw_script_error("endless-loop", std::string(name) + " can never end, because nothing changes in it");
  }

  Value result = Value::none();
  bool continued = false;

 private:
  Runtime& runtime_;
  Override<std::size_t> open_;
  std::uint64_t changes_ = runtime_.changes;
};

std::int64_t count_of_passes(const Value& count) { return convert_to(Type::integer, count).as_integer(); }

Value while_builtin(Runtime& runtime, Arguments arguments) {
  auto [condition, body] = unpack<2>(arguments);
  Loop loop(runtime);
  Value last;
  for (; loop.pass(condition); loop.require_progress("while")) {
    if (loop.continued) continue;
    if (!loop.result.truthy()) return last;
    if (!loop.pass(body)) break;
    last = std::move(loop.result);
  }
  return loop.result;
}

Value until_builtin(Runtime& runtime, Arguments arguments) {
  Loop loop(runtime);
  while (loop.pass(arguments[0]) && (loop.continued || !loop.result.truthy())) loop.require_progress("until");
  return loop.result;
}

Value forever_builtin(Runtime& runtime, Arguments arguments) {
  Loop loop(runtime);
  while (loop.pass(arguments[0])) loop.require_progress("forever");
  return loop.result;
}

Value loop_builtin(Runtime& runtime, Arguments arguments) {
  Loop loop(runtime);
  std::int64_t left = count_of_passes(arguments[0]);
  while (left > 0 && loop.pass(arguments[1])) --left;
  return loop.result;
}

Value repeat_builtin(Runtime& runtime, Arguments arguments) {
  auto [word, count, body] = unpack<3>(arguments);
  Loop loop(runtime);
  const std::int64_t last = count_of_passes(count);
  for (std::int64_t done = 0; done < last; ++done) {
    runtime.assign(word, Value::integer(done + 1));
    if (!loop.pass(body)) break;
  }
  return loop.result;
}

BudgetVector<Value> loop_words(const Value& words) {
  if (!words.is(Type::block)) return {words};
  BudgetVector<Value> all = elements_in(words, rest_of(words));
  if (all.empty() || !std::all_of(all.begin(), all.end(), [](const Value& word) { return word.is(Type::word); })) {
    throw_invalid_argument(words);
  }
  return all;
}

// Sets the words to the elements at the position, and moves it past them.
void assign_record(Runtime& runtime, std::span<const Value> words, Value& position) {
  for (const Value& word : words) {
    runtime.assign(word, pick_element(position, 1));
    position.set_index(position.index() + 1);
  }
}

// One word visits the keys of a map, and two its keys and values.
Value records_of_map(const Value& map, const Value& words, std::size_t count) {
  if (count > 2) throw_invalid_argument(words);
  BudgetVector<Value> keys = as_map(map).keys();
  if (count == 1) return Value::block(std::move(keys));
  const BudgetVector<Value> values = as_map(map).values();
  BudgetVector<Value> records;
  for (std::size_t entry = 0; entry < keys.size(); ++entry) records.insert(records.end(), {keys[entry], values[entry]});
  return Value::block(std::move(records));
}

Value foreach_builtin(Runtime& runtime, Arguments arguments) {
  auto [names, series, body] = unpack<3>(arguments);
  const BudgetVector<Value> words = loop_words(names);
  Loop loop(runtime);
  for (Value position = series.is(Type::map) ? records_of_map(series, names, words.size()) : series;
       !at_tail(position);) {
    assign_record(runtime, words, position);
    if (!loop.pass(body)) break;
  }
  return loop.result;
}

Value forall_builtin(Runtime& runtime, Arguments arguments) {
  const Value& word = arguments[0];
  const auto position = [&] {
    Value series = runtime.slot(word);
    if (!is_series(series.type())) throw_script_error("bad-loop-series", "forall needs a word that holds a series");
    return series;
  };
  const Value start = position();
  Loop loop(runtime);
  for (; !at_tail(position()); runtime.assign(word, skip_elements(position(), 1))) {
    if (!loop.pass(arguments[1])) return loop.result;
  }
  runtime.assign(word, start);
  return loop.result;
}

// The series is rewritten once, at the end, so that the whole takes linear time.
Value remove_each_builtin(Runtime& runtime, Arguments arguments) {
  auto [names, series, body] = unpack<3>(arguments);
  const BudgetVector<Value> words = loop_words(names);
  BudgetVector<Value> kept;
  Loop loop(runtime);
  Value position = series;
  while (!at_tail(position)) {
    Value next = position;
    assign_record(runtime, words, next);
    if (!loop.pass(body)) break;
    if (loop.continued || !loop.result.truthy()) {
      for (Value& element : elements_in(series, part_of(position, next))) kept.push_back(std::move(element));
    }
    position = next;
  }
  splice_elements(series, part_of(series, position), kept);
  return series;
}

Value leave_pass(Runtime& runtime, Signal signal, Value value) {
  if (runtime.activity.loops == 0) throw_stray_signal(signal);
  runtime.activity.raise(signal, std::move(value));
  return {};
}

Value break_builtin(Runtime& runtime, Arguments arguments) {
  auto [returns, value] = unpack<2>(arguments);
  return leave_pass(runtime, Signal::break_loop, returns.truthy() ? value : Value());
}

Value continue_builtin(Runtime& runtime, Arguments /*arguments*/) {
  return leave_pass(runtime, Signal::continue_loop, {});
}

constexpr Builtin loop_table[] = {
    {"while", "condition [block!] body [block!]", runs_data, while_builtin},
    {"until", "body [block!]", runs_data, until_builtin},
    {"forever", "body [block!]", runs_data, forever_builtin},
    {"loop", "count [integer! float!] body [block!]", runs_data, loop_builtin},
    {"repeat", "'word [word!] count [integer! float!] body [block!]", runs_data | assigns_words, repeat_builtin},
    {"foreach", "'word [word! block!] series [series! map!] body [block!]", runs_data | assigns_words, foreach_builtin},
    {"forall", "'word [word!] body [block!]", runs_data | assigns_words, forall_builtin},
    {"remove-each", "'word [word! block!] series [series!] body [block!]", runs_data | assigns_words | changes_series,
     remove_each_builtin},
    {"break", "/return value [any-type!]", pure, break_builtin},
    {"continue", "", pure, continue_builtin},
};

}  // namespace

std::span<const Builtin> loop_builtins() { return loop_table; }

}  // namespace parse
