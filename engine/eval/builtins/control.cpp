// Built-ins that choose what to evaluate, leave it early, or catch what goes wrong in it.
#include <limits>
#include <new>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/directives.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/search.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/setting_names.hpp"

namespace parse {
namespace {

Value if_builtin(Runtime& runtime, Arguments arguments) {
  return arguments[0].truthy() ? run_code(runtime, arguments[1]) : Value::none();
}

Value unless_builtin(Runtime& runtime, Arguments arguments) {
  return arguments[0].truthy() ? Value::none() : run_code(runtime, arguments[1]);
}

Value either_builtin(Runtime& runtime, Arguments arguments) {
  return run_code(runtime, arguments[arguments[0].truthy() ? 1 : 2]);
}

Value not_builtin(Runtime& /*runtime*/, Arguments arguments) { return Value::logic(!arguments[0].truthy()); }

Value all_builtin(Runtime& runtime, Arguments arguments) {
  Value last = Value::none();
  for (Evaluator evaluator(runtime, arguments[0]); !evaluator.done() && !runtime.activity.interrupted();) {
    last = evaluator.next();
    if (!last.truthy()) return Value::none();
  }
  return last;
}

Value any_builtin(Runtime& runtime, Arguments arguments) {
  for (Evaluator evaluator(runtime, arguments[0]); !evaluator.done() && !runtime.activity.interrupted();) {
    Value value = evaluator.next();
    if (value.truthy()) return value;
  }
  return Value::none();
}

Value case_builtin(Runtime& runtime, Arguments arguments) {
  auto [cases, all] = unpack<2>(arguments);
  const Activity& activity = runtime.activity;
  Value result = Value::none();
  for (Evaluator evaluator(runtime, cases); !evaluator.done() && !activity.interrupted();) {
    const SourceLocation location = evaluator.peek().location();
    const bool holds = evaluator.next().truthy();
    if (activity.interrupted()) break;
    if (evaluator.done()) throw_script_error("need-value", "case needs a block after this condition", location);
    Value branch = evaluator.next();
    result = Value::none();
    if (!holds || activity.interrupted()) continue;
    result = branch.is(Type::block) ? run_code(runtime, branch) : std::move(branch);
    if (!all.truthy()) break;
  }
  return result;
}

Value switch_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, cases, has_default, otherwise] = unpack<4>(arguments);
  bool selected = false;
  for (const Value& item : cases.items()) {
    if (item.is(Type::block) && selected) return run_code(runtime, item);
    selected = selected || (!item.is(Type::block) && matches_key(item, value, false));
  }
  return has_default.truthy() ? run_code(runtime, otherwise) : Value::none();
}

Value do_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, next, position, expands, has_arguments, script_arguments] = unpack<6>(arguments);
  if (value.is(Type::error)) raise_error_value(value);
  if (value.is(Type::file) || value.is(Type::url)) {
    return reader_for(runtime, value).run(std::string(value.bytes()), script_arguments);
  }
  if (value.is(Type::string)) value = read_all(value.bytes());
  if (is_any_word(value.type()) || is_any_path(value.type())) value = Value::block({value});
  if (!value.is(Type::block) && !value.is(Type::paren)) return value;
  if (expands.truthy()) value = expand_directives(runtime, deep_copy(value));
  if (!next.truthy()) return run_code(runtime, value);
  Evaluator evaluator(runtime, value);
  Value result = evaluator.done() ? Value() : evaluator.next_or_unwind();
  runtime.assign(position, value.at(evaluator.index()));
  return result;
}

// The budget may be what ran out, and the error must still become a value.
Value caught_error_value(const Error& error) {
  struct Reprieve {
    std::size_t limit = memory_limit();
    ~Reprieve() { set_memory_limit(limit); }
  };
  if (error.kind() != ErrorKind::limit) return error_value_of(error);
  const Reprieve reprieve;
  set_memory_limit(std::numeric_limits<std::size_t>::max());
  collect_cycles();
  return error_value_of(error);
}

// With `catches_signals`, an early exit from the code is an error too. `failed` tells an error that was raised from
// one that the code gave as its value.
Value try_code(Runtime& runtime, const Value& code, bool catches_signals, bool& failed) {
  Activity& activity = runtime.activity;
  try {
    return with_located_errors(activity, [&] {
      Value result = run_code(runtime, code);
      if (!catches_signals || !activity.interrupted()) return result;
      const Signal signal = activity.signal;
      activity.take_signal();
      throw_stray_signal(signal);
    });
  } catch (const Error& error) {
    failed = true;
    return caught_error_value(error);
  } catch (const std::bad_alloc&) {
    failed = true;
    return caught_error_value(Error(ErrorKind::limit, "no-memory",
                                    "out of memory (see " + std::string(setting_names.memory_limit) + ")",
                                    activity.where));
  }
}

Value try_builtin(Runtime& runtime, Arguments arguments) {
  bool failed = false;
  return try_code(runtime, arguments[0], arguments[1].truthy(), failed);
}

Value attempt_builtin(Runtime& runtime, Arguments arguments) {
  bool failed = false;
  Value result = try_code(runtime, arguments[0], arguments[1].truthy(), failed);
  return failed ? Value::none() : result;
}

Value cause_error_builtin(Runtime& runtime, Arguments arguments) {
  auto [type, id, details] = unpack<3>(arguments);
  const auto values = details.is(Type::block) ? reduce_code(runtime, details) : BudgetVector<Value>{details};
  raise_error_value(make_error_value(type, id, values));
}

Value catch_builtin(Runtime& runtime, Arguments arguments) {
  auto [code, named, names] = unpack<3>(arguments);
  Activity& activity = runtime.activity;
  const OpenCatch open{names, activity.catches};
  const Override catches(activity.catches, &open);
  Value result = run_code(runtime, code);
  return activity.signal == Signal::thrown && activity.catcher == &open ? activity.take_signal() : result;
}

bool takes_throw(const OpenCatch& open, const Value& name) {
  if (open.names.is(Type::block)) return search_series(open.names, {.pattern = name}).has_value();
  return open.names.is(Type::none) || matches_key(open.names, name, false);
}

Value throw_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, named, name] = unpack<3>(arguments);
  const OpenCatch* open = runtime.activity.catches;
  while (open != nullptr && !takes_throw(*open, name)) open = open->outer;
  if (open == nullptr) throw_stray_signal(Signal::thrown);
  runtime.activity.catcher = open;
  runtime.activity.raise(Signal::thrown, std::move(value));
  return {};
}

// Also `exit`, which has no argument.
Value return_builtin(Runtime& runtime, Arguments arguments) {
  if (runtime.activity.functions == 0) throw_stray_signal(Signal::leave_function);
  runtime.activity.raise(Signal::leave_function, arguments.empty() ? Value() : std::move(arguments[0]));
  return {};
}

Value quit_builtin(Runtime& /*runtime*/, Arguments arguments) {
  constexpr std::int64_t status_bits = 0xFF;
  auto [returns, status] = unpack<2>(arguments);
  throw Quit{returns.truthy() ? static_cast<int>(status.as_integer() & status_bits) : 0};
}

Value halt_builtin(Runtime& /*runtime*/, Arguments /*arguments*/) { throw Quit{}; }

Value comment_builtin(Runtime& /*runtime*/, Arguments /*arguments*/) { return {}; }

Value first_argument(Runtime& /*runtime*/, Arguments arguments) { return std::move(arguments[0]); }

constexpr Builtin control_table[] = {
    {"if", "condition [any-type!] then [block!]", runs_data, if_builtin},
    {"unless", "condition [any-type!] then [block!]", runs_data, unless_builtin},
    {"either", "condition [any-type!] then [block!] else [block!]", runs_data, either_builtin},
    {"not", "value [any-type!]", pure, not_builtin},
    {"all", "conditions [block!]", runs_data, all_builtin},
    {"any", "conditions [block!]", runs_data, any_builtin},
    {"case", "cases [block!] /all", runs_data, case_builtin},
    {"switch", "value [any-type!] cases [block!] /default case [block!]", runs_data, switch_builtin},
    {"do", "value [any-type!] /next position [word!] /expand /args arguments", runs_data | makes_words, do_builtin,
     Builtin::prefix, assigns_words},
    {"try", "code [block!] /all /keep", runs_data, try_builtin},
    {"attempt", "code [block!] /safer", runs_data, attempt_builtin},
    {"cause-error", "type [word!] id [word!] arguments [block! string!]", runs_data, cause_error_builtin},
    {"catch", "code [block!] /name names [word! block!]", runs_data, catch_builtin},
    {"throw", "value [any-type!] /name word [word!]", pure, throw_builtin},
    {"return", "value [any-type!]", pure, return_builtin},
    {"exit", "", pure, return_builtin},
    // These end the run, which must happen in order with what is printed.
    {"quit", "/return status [integer!]", prints, quit_builtin},
    {"halt", "", prints, halt_builtin},
    {"comment", ":value [any-type!]", pure, comment_builtin},
    {"quote", ":value [any-type!]", pure, first_argument},
    {"also", "first [any-type!] second [any-type!]", pure, first_argument},
};

}  // namespace

std::span<const Builtin> control_builtins() { return control_table; }

}  // namespace parse
