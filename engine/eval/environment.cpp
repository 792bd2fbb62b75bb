// The `system` object and its parts. They are built when code first names them.
#include "engine/eval/environment.hpp"

#include <initializer_list>

#include "engine/eval/errors.hpp"
#include "engine/eval/function.hpp"
#include "engine/eval/object.hpp"
#include "engine/platform/platform.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/map.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

constexpr std::array<std::string_view, 7> day_names = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                       "Friday", "Saturday", "Sunday"};
// The release of Red whose behaviour the language follows.
constexpr Tuple red_version{{0, 6, 6}};

Value object_of(std::initializer_list<std::pair<std::string_view, Value>> fields) {
  const auto context = make_ref<Context>();
  for (const auto& [name, value] : fields) add_field(*context, name, value);
  return Value::holding(Type::object, *context);
}

template <typename Texts>
Value block_of_strings(const Texts& texts) {
  BudgetVector<Value> strings;
  for (const std::string_view text : texts) strings.push_back(Value::string(text));
  return Value::block(std::move(strings));
}

Value platform_word() { return Value::word(Symbol::intern(platform::system_name())); }

// One argument stays as it is, so that it can serve as a file name. Several are quoted where that keeps them apart.
Value argument_line(std::span<const std::string> arguments) {
  if (arguments.empty()) return Value::none();
  std::string line;
  for (const std::string& argument : arguments) {
    const bool quoted =
        arguments.size() > 1 && (argument.empty() || argument.find_first_of(" \t\n") != std::string::npos);
    if (&argument != arguments.data()) line += ' ';
    line += quoted ? '"' + argument + '"' : argument;
  }
  return Value::string(line);
}

Value call_predefined(Runtime& runtime, const std::string& name, const Value& argument) {
  return runtime.call(runtime.predefined(Symbol::intern(name)), {&argument, 1});
}

// It leads to `load-NAME` and `to-NAME`, which are built only when it is used.
Value make_codec(const std::string& name, std::string_view mime_type) {
  const auto encode = [name](Runtime& runtime, Arguments arguments) {
    return call_predefined(runtime, "to-" + name, arguments[0]);
  };
  const auto decode = [name](Runtime& runtime, Arguments arguments) {
    const Value& source = arguments[0];
    const Value text = source.is(Type::file) ? Value::string(reader_for(runtime, source).text(source.bytes(), {}))
                                             : Value::string(source.bytes());
    return call_predefined(runtime, "load-" + name, text);
  };
  return object_of({
      {"title", Value::string(name + " codec")},
      {"name", Value::word(Symbol::intern(name))},
      {"mime-type", read_all(mime_type)},
      {"suffixes", Value::block({Value::string('.' + name, Type::file)})},
      {"encode", make_native("encode", "data [any-type!] where [file! url! none!]", {}, encode)},
      {"decode", make_native("decode", "source [string! binary! file!]", {.makes_words = true}, decode)},
  });
}

}  // namespace

FileReader& reader_for(Runtime& runtime, const Value& source) {
  const Environment& environment = runtime.environment();
  if (source.is(Type::url) || environment.files == nullptr) {
    throw Error(ErrorKind::access, "cannot-open",
                "code cannot open " + describe(source) + (source.is(Type::url) ? "" : environment.refusal));
  }
  ++runtime.changes;
  return *environment.files;
}

Value script_of(Runtime& runtime) {
  Environment& environment = runtime.environment();
  if (environment.script.is(Type::unset)) {
    const Value none = Value::none();
    environment.script =
        object_of({{"title", none}, {"header", none}, {"path", none}, {"args", argument_line(environment.arguments)}});
  }
  return environment.script;
}

Value codecs_of(Runtime& runtime) {
  Value& codecs = runtime.environment().codecs;
  if (codecs.is(Type::unset)) {
    codecs = make_map(std::array{Value::word(Symbol::intern("json")), make_codec("json", "application/json"),
                                 Value::word(Symbol::intern("csv")), make_codec("csv", "text/csv")});
  }
  return codecs;
}

Value make_configuration() {
  const Value no = Value::logic(false);
  return object_of({{"OS", platform_word()},
                    {"type", Value::word(Symbol::intern("exe"))},
                    {"modules", Value::block()},
                    {"GUI-engine", Value::none()},
                    {"debug?", no},
                    {"dev-mode?", no},
                    {"gui-console?", no}});
}

Value make_system(Runtime& runtime) {
  const Environment& environment = runtime.environment();
  const Value none = Value::none();
  const Value folder = environment.files != nullptr ? Value::string(environment.files->folder(), Type::file) : none;
  return object_of({
      {"words", make_global_scope()},
      {"version", to_value(red_version)},
      {"platform", platform_word()},
      {"build", object_of({{"config", make_configuration()}})},
      {"locale", object_of({{"language", none},
                            {"locale", none},
                            {"months", block_of_strings(month_names)},
                            {"days", block_of_strings(day_names)}})},
      {"options", object_of({{"args", block_of_strings(environment.arguments)}, {"path", folder}})},
      {"script", script_of(runtime)},
      {"codecs", codecs_of(runtime)},
      {"console", none},
      {"view", none},
  });
}

}  // namespace parse
