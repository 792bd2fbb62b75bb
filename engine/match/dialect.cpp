// The dialect as words of the expression language: `parse`, `parse-trace` and `on-parse-event`.
#include "engine/eval/function.hpp"
#include "engine/eval/syntax.hpp"
#include "engine/match/compilation.hpp"
#include "engine/match/matcher.hpp"
#include "engine/match/runner.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// Compiling takes about as long as interpreting this many bytes.
constexpr std::size_t least_compiled_input = std::size_t{32} << 10U;

struct ParseCall {
  Value input;
  Value rules;
  bool exact_case = false;
  Value part;  // none, a length or a position
  Tracer tracer;
};

std::size_t part_limit(const Subject& subject, const Value& part) {
  const Value& input = subject.series();
  if (!part.is(Type::integer) && !is_mark_in(part, input)) {
    throw Error(ErrorKind::script, "invalid-part", "/part takes a length, or a position in the same series");
  }
  const std::size_t length =
      part.is(Type::integer) ? static_cast<std::size_t>(std::max<std::int64_t>(part.as_integer(), 0)) : 0;
  return subject.position_of(
      input.at(part.is(Type::integer) ? input.index() + length : std::max(part.index(), input.index())));
}

BoundProgram compile_if_it_pays(Runtime& runtime, const ParseCall& call, Engine engine) {
  Settings settings;
  settings.input = call.input.is(Type::binary) ? InputKind::binary : InputKind::text;
  settings.mode = Mode::call;
  settings.engine = engine;
  settings.product = Product::collect;
  settings.exact_case = call.exact_case;
  settings.words_outlive = settings.keeps_elements = true;
  const bool can_compile = engine != Engine::reference && !call.tracer && has_text(call.input.type());
  // A call in a loop over a large text usually takes just a little from where it stands.
  const bool pays = can_compile && call.input.index() == 0 && call.part.is(Type::none) &&
                    call.input.text().size() >= least_compiled_input;
  if (pays || (can_compile && engine == Engine::native))
    return Compilation(runtime, {call.rules, call.input}, settings).compile();

  BoundProgram bound;
  const auto program = std::make_shared<Program>();
  program->settings = settings;
  program->rules = bound.constants.add(call.rules);
  bound.program = program;
  return bound;
}

Value run_parse(Runtime& runtime, const ParseCall& call, Engine engine) {
  const DepthGuard guard("parse", call.rules.location());
  separate_alternatives(runtime, call.rules);
  const BoundProgram program = compile_if_it_pays(runtime, call, engine);
  // On the heap, since `parse` may recurse through parens up to the depth limit.
  const auto runner = std::make_unique<Runner>(runtime, program);
  MatchState& state = runner->state;
  runner->interpreter.tracer = call.tracer;
  state.attach(call.input);
  if (!call.part.is(Type::none)) state.input.limit_to(part_limit(state.input.subject, call.part));
  runner->measure_stack();
  runner->start_subject({});
  state.begin_attempt(state.input.subject.position_of(call.input));
  const bool succeeded = runner->succeeds();
  if (runner->interpreter.halted()) return Value::logic(succeeded);
  const bool matched = succeeded && state.input.position == state.input.subject.limit();
  runner->interpreter.report_end(call.rules, matched);
  return state.collector.collected() ? state.collector.block() : Value::logic(matched);
}

Tracer calling(Runtime& runtime, const Value& callback) {
  return [&runtime, callback](const TraceEvent& event) {
    const std::array arguments{Value::word(Symbol::intern(event.name)), Value::logic(event.matched), event.rule,
                               event.input, event.stack()};
    return runtime.call(callback, arguments).truthy();
  };
}

constexpr Effects parse_effects{.changes_series = true, .sets_words = true, .runs_data = true};

Value make_parse(Engine engine) {
  return make_native(
      "parse", "input [series!] rules [block!] /case /part length [integer! series!] /trace callback [any-function!]",
      parse_effects, [engine](Runtime& runtime, Arguments given) {
        const Tracer tracer = given[5].truthy() ? calling(runtime, given[6]) : Tracer();
        return run_parse(runtime, {given[0], given[1], given[2].truthy(), given[4], tracer}, engine);
      });
}

// It goes through the word, so that a user's own `on-parse-event` serves.
Value make_parse_trace() {
  return make_native(
      "parse-trace", "input [series!] rules [block!] /case /part limit [integer! series!]", parse_effects,
      [](Runtime& runtime, Arguments given) {
        const Tracer tracer = calling(runtime, runtime.global(Symbol::intern("on-parse-event")));
        return run_parse(runtime, {given[0], given[1], given[2].truthy(), given[4], tracer}, Engine::reference);
      });
}

Value make_on_parse_event() {
  return make_native(
      "on-parse-event", "event [word!] match? [logic!] rule [block!] input [series!] stack [block!]", {.prints = true},
      [](Runtime& runtime, Arguments given) {
        const TraceEvent event{
            given[0].symbol().name(), given[1].truthy(), given[2], given[3], given[4].items().size(), {}};
        if (runtime.print) runtime.print(describe_event(event));
        return Value::logic(true);
      });
}

std::size_t rule_end(Runtime& runtime, const Value& block, std::size_t index) {
  RuleCursor cursor{&block.as_block(), index};
  if (cursor.at_sequence_end()) {
    throw Error(ErrorKind::syntax, "parse-end", "a rule is missing",
                cursor.at_end() ? SourceLocation() : cursor.peek().location());
  }
  skip_rule(runtime, cursor, Value());
  return cursor.index;
}

}  // namespace

void install_dialect(Runtime& runtime, Engine engine) {
  set_dialect_hooks({[](Symbol symbol) { return is_reserved(KeywordTable::instance().find(symbol)); }, rule_end});
  const std::array<Symbol, 3> words{Symbol::intern("parse"), Symbol::intern("parse-trace"),
                                    Symbol::intern("on-parse-event")};
  const auto find = [words, engine](Runtime& /*runtime*/, Symbol symbol) -> std::optional<Value> {
    if (symbol == words[0]) return make_parse(engine);
    if (symbol == words[1]) return make_parse_trace();
    return symbol == words[2] ? std::optional(make_on_parse_event()) : std::nullopt;
  };
  const auto names = [words] {
    std::vector<std::string> spelled(words.size());
    std::transform(words.begin(), words.end(), spelled.begin(), [](Symbol word) { return std::string(word.name()); });
    return spelled;
  };
  runtime.add_provider([find, names] { return Runtime::Provider{find, names}; });
}

}  // namespace parse
