// Built-ins for the names of files, and those that read one through the host.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/scalars.hpp"

namespace parse {
namespace {

Value file_named(std::string_view name) { return Value::string(name, Type::file); }

Value lines_of(std::string_view text) {
  BudgetVector<Value> lines;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find('\n'), text.size());
    lines.push_back(Value::string(text.substr(0, size)));
    text.remove_prefix(std::min(size + 1, text.size()));
  }
  return Value::block(std::move(lines));
}

Value read_builtin(Runtime& runtime, Arguments arguments) {
  auto [source, part, length, seek, start, binary, lines, as, encoding] = unpack<9>(arguments);
  FileReader& reader = reader_for(runtime, source);
  const std::string_view path = source.bytes();
  if (path.ends_with('/')) {
    BudgetVector<Value> names;
    for (const std::string& name : reader.entries(path)) names.push_back(file_named(name));
    return Value::block(std::move(names));
  }
  Value content = binary.truthy() ? Value::binary(reader.bytes(path))
                                  : Value::string(reader.text(path, as.truthy() ? form(encoding) : ""));
  if (seek.truthy()) content = skip_elements(content, start.as_integer());
  if (seek.truthy() || part.truthy()) content = copy_extent(content, part_of(content, length));
  return lines.truthy() ? lines_of(content.bytes()) : content;
}

std::optional<FileFacts> facts_of(Runtime& runtime, const Value& file) {
  return reader_for(runtime, file).facts(file.bytes());
}

Value exists_builtin(Runtime& runtime, Arguments arguments) {
  return Value::logic(facts_of(runtime, arguments[0]).has_value());
}

Value size_builtin(Runtime& runtime, Arguments arguments) {
  const auto facts = facts_of(runtime, arguments[0]);
  return facts ? Value::integer(facts->size) : Value::none();
}

Value query_builtin(Runtime& runtime, Arguments arguments) {
  const auto facts = facts_of(runtime, arguments[0]);
  const Date epoch{.time = {}, .has_time = 1};
  return facts ? to_value(epoch.plus(Int128{facts->modified} * Time::second)) : Value::none();
}

Value what_dir_builtin(Runtime& runtime, Arguments /*arguments*/) {
  return file_named(reader_for(runtime, file_named("./")).folder());
}

Value suffix_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const std::string_view path = arguments[0].bytes();
  const std::size_t last = path.find_last_of("./");
  return last != std::string_view::npos && path[last] == '.' ? file_named(path.substr(last)) : Value::none();
}

Value split_path_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Type type = arguments[0].type();
  std::string path(arguments[0].bytes());
  if (path == "." || path == ".." || path.ends_with("/.") || path.ends_with("/..")) path += '/';
  if (path == "/" || path == "./" || path == "../") return Value::block({Value::string(path, type), Value::none()});
  const std::size_t name = path.size() < 2 ? 0 : path.rfind('/', path.size() - 2) + 1;
  const Value folder = name == 0 ? file_named("./") : Value::string(path.substr(0, name), type);
  return Value::block({folder, file_named(path.substr(name))});
}

// `root` is the size of the start that `..` cannot take away.
std::string without_dots(std::string_view path, std::size_t root) {
  std::string clean(path.substr(0, root));
  for (path.remove_prefix(root); !path.empty();) {
    const std::string_view step = path.substr(0, std::min(path.find('/'), path.size() - 1) + 1);
    path.remove_prefix(step.size());
    if (step == ".." || step == "../") {
      if (clean.size() > root) clean.resize(std::max(root, clean.rfind('/', clean.size() - 2) + 1));
    } else if (step != "/" && step != "." && step != "./") {
      clean += step;
    }
  }
  return clean;
}

Value clean_path_builtin(Runtime& runtime, Arguments arguments) {
  auto [given, only, is_folder] = unpack<3>(arguments);
  std::string path(given.bytes());
  if (given.is(Type::file) && !only.truthy() && !path.starts_with('/')) {
    path.insert(0, reader_for(runtime, given).folder());
  }
  if (is_folder.truthy() && !path.ends_with('/')) path += '/';
  const std::size_t scheme = given.is(Type::url) ? path.find("://") : std::string::npos;
  const std::size_t root = scheme != std::string::npos ? std::min(path.find('/', scheme + 3), path.size() - 1) + 1
                                                       : static_cast<std::size_t>(path.starts_with('/'));
  return Value::string(only.truthy() ? path : without_dots(path, root), given.type());
}

constexpr Builtin file_table[] = {
    {"read", "source [file! url!] /part length [integer!] /seek start [integer!] /binary /lines /as encoding [word!]",
     varies, read_builtin},
    {"exists?", "file [file!]", varies, exists_builtin},
    {"size?", "file [file!]", varies, size_builtin},
    {"query", "file [file!]", varies, query_builtin},
    {"what-dir", "", varies, what_dir_builtin},
    {"suffix?", "path [any-string!]", pure, suffix_builtin},
    {"split-path", "path [file! url!]", pure, split_path_builtin},
    {"clean-path", "path [file! url! string!] /only /dir", pure, clean_path_builtin},
};

}  // namespace

std::span<const Builtin> file_builtins() { return file_table; }

}  // namespace parse
