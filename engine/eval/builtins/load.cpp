// Built-ins that turn text into values and back, by Red's syntax or by a codec.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/directives.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/path.hpp"
#include "engine/eval/search.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

Value codec_field(Runtime& runtime, const Value& codec, std::string_view name) {
  return part_at(runtime, codec, Value::word(Symbol::intern(name))).value_or(Value::none());
}

Value codec_named(Runtime& runtime, const Value& name) {
  if (const Value* codec = as_map(codecs_of(runtime)).find(name)) return *codec;
  throw_script_error("invalid-refine-arg", "system/codecs has no codec called " + describe(name));
}

// None if no codec claims the file's suffix.
Value codec_for_file(Runtime& runtime, const Value& file) {
  const Value suffix = runtime.call(runtime.predefined(Symbol::intern("suffix?")), {&file, 1});
  for (const Value& codec : as_map(codecs_of(runtime)).values()) {
    const Value suffixes = codec_field(runtime, codec, "suffixes");
    if (suffixes.is(Type::block) && search_series(suffixes, {.pattern = suffix})) return codec;
  }
  return Value::none();
}

Value run_codec(Runtime& runtime, const Value& codec, const char* action, std::span<const Value> arguments) {
  const Value function = codec_field(runtime, codec, action);
  if (is_any_function(function.type())) return runtime.call(function, arguments);
  throw_script_error("invalid-arg", std::string("this codec has no function to ") + action);
}

Value load_next(Runtime& runtime, const Value& source, Extent extent, const Value& position) {
  const auto first = read_first(bytes_in(source, extent));
  runtime.assign(position, position_at(source, first ? extent.begin + first->end : extent.end));
  return first ? Value::block({first->value}) : Value::block();
}

Value load_builtin(Runtime& runtime, Arguments arguments) {
  auto [source, all, next, position, part, limit, as, format] = unpack<8>(arguments);
  const bool is_outside = source.is(Type::file) || source.is(Type::url);
  FileReader* reader = is_outside ? &reader_for(runtime, source) : nullptr;
  const Value codec = format.truthy()              ? codec_named(runtime, format)
                      : is_outside && !as.truthy() ? codec_for_file(runtime, source)
                                                   : Value::none();
  if (codec.truthy()) return run_codec(runtime, codec, "decode", {&source, 1});
  if (reader != nullptr) source = Value::string(reader->text(source.bytes(), {}));

  const Extent extent = part_of(source, limit);
  const Value values =
      next.truthy() ? load_next(runtime, source, extent, position) : read_all(bytes_in(source, extent));
  return values.items().size() == 1 && !all.truthy() ? values.items().front() : values;
}

Value transcode_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [source, next, one, part, limit] = unpack<5>(arguments);
  const Extent extent = part_of(source, limit);
  if (!next.truthy() && !one.truthy()) return read_all(bytes_in(source, extent));
  const auto first = read_first(bytes_in(source, extent));
  if (one.truthy()) return first ? first->value : Value::none();
  if (!first) return Value::block({Value::block(), position_at(source, extent.end)});
  return Value::block({first->value, position_at(source, extent.begin + first->end)});
}

Value save_builtin(Runtime& runtime, Arguments arguments) {
  auto [where, value, has_header, header, all, as, format] = unpack<7>(arguments);
  if (where.is(Type::file) || where.is(Type::url)) {
    throw Error(ErrorKind::access, "cannot-open",
                "code cannot write to " + describe(where) + "; save to a string, a binary or none");
  }
  Value data;
  if (format.truthy()) {
    data = run_codec(runtime, codec_named(runtime, format), "encode", std::array{value, Value::none()});
  } else {
    const std::string start = has_header.truthy() ? "Red [" + mold(header, {.only = true}) + "]\n\n" : "";
    const std::string text = start + mold(value, {.only = value.is(Type::block), .all = all.truthy()});
    data = Value::string(all.truthy() ? text + '\n' : text, where.is(Type::string) ? Type::string : Type::binary);
  }
  if (where.is(Type::none) || data.is(Type::error)) return data;
  append_value(where, {data});
  return where.at(0);
}

Value expand_directives_builtin(Runtime& runtime, Arguments arguments) {
  auto [code, clean] = unpack<2>(arguments);
  if (clean.truthy()) runtime.environment().directive_words = {};
  return expand_directives(runtime, code);
}

// A file counts as a change where it is read, and `CodeScan` follows the codecs itself.
constexpr Builtin load_table[] = {
    {"load",
     "source [string! binary! file! url!] /all /next position [word!] /part length [integer! string! binary!] "
     "/as format [word! none!]",
     makes_words, load_builtin, Builtin::prefix, assigns_words},
    {"transcode", "source [string! binary!] /next /one /part length [integer! string! binary!]", makes_words,
     transcode_builtin},
    {"save",
     "where [string! binary! none! file! url!] value [any-type!] /header fields [block! object!] /all "
     "/as format [word! none!]",
     changes_series, save_builtin},
    {"expand-directives", "code [block! paren!] /clean", runs_data | changes_series, expand_directives_builtin},
};

}  // namespace

std::span<const Builtin> load_builtins() { return load_table; }

}  // namespace parse
