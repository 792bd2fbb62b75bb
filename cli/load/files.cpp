// Reads files for code. Nothing here opens one for writing.
#include "cli/load/files.hpp"

#include <dirent.h>

#include <memory>

#include "cli/text/text.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/text.hpp"
#include "io/input/input.hpp"
#include "io/system/path_parts.hpp"

namespace parse::cli {
namespace {

std::optional<io::FileStatus> status_of(const std::string& path) {
  io::FileStatus status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

Value absolute_folder(const std::string& folder) {
  const std::string path = io::real_path(folder + '.');
  return Value::string(path.ends_with('/') ? path : path + '/', Type::file);
}

template <typename Read>
auto naming_the_file(const std::string& path, const Read& read) {
  try {
    return read();
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::limit) throw;
    throw Error(ErrorKind::access, "cannot-open", concat(path, ": ", error.what()));
  }
}

// Gives the fields of an object their present values again at the end of the scope.
class SavedFields {
 public:
  explicit SavedFields(Context& context) : context_(context), values_(context.values) {}
  ~SavedFields() { std::move(values_.begin(), values_.end(), context_.values.begin()); }
  SavedFields(const SavedFields&) = delete;
  SavedFields& operator=(const SavedFields&) = delete;

 private:
  Context& context_;
  BudgetVector<Value> values_;
};

}  // namespace

LocalFiles::LocalFiles(Runtime& runtime, bool allowed) : runtime_(runtime) {
  runtime.environment().files = allowed ? this : nullptr;
  runtime.environment().refusal = " without --allow-read";
}

LocalFiles::~LocalFiles() { runtime_.environment().files = nullptr; }

// The working folder is tried too, since that is where the arguments of a script usually point.
std::string LocalFiles::resolve(std::string_view path) const {
  if (path.find('\0') != std::string_view::npos) io::throw_fault("the name of a file cannot hold NUL");
  // To the input layer, a dash alone would be standard input.
  std::string given = concat(path == standard_input_operand ? "./" : "", path);
  if (given.empty() || given.starts_with('/')) return given;
  std::string beside = folder_ + given;
  return status_of(beside) || !status_of(given) ? beside : given;
}

std::string LocalFiles::text(std::string_view path, const std::string& encoding) {
  io::ReadOptions options;
  options.encoding = encoding;
  const std::string resolved = resolve(path);
  return naming_the_file(resolved, [&] { return io::read_text(resolved, options); });
}

std::string LocalFiles::bytes(std::string_view path) {
  io::ReadOptions options;
  options.binary = true;
  const std::string resolved = resolve(path);
  return naming_the_file(resolved, [&] { return io::read_text(resolved, options); });
}

std::vector<std::string> LocalFiles::entries(std::string_view folder) {
  const std::string resolved = resolve(folder);
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(resolved.c_str()), closedir);
  if (!listing) io::throw_system_fault(resolved);
  std::vector<std::string> names;
  while (const dirent* entry = readdir(listing.get())) {
    const std::string name = entry->d_name;
    if (name == "." || name == "..") continue;
    names.push_back(status_of(concat(resolved, name, '/')) ? name + '/' : name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<FileFacts> LocalFiles::facts(std::string_view path) {
  const std::optional<io::FileStatus> status = status_of(resolve(path));
  return status ? std::optional(FileFacts{status->st_size, status->st_mtime}) : std::nullopt;
}

Value LocalFiles::run(std::string_view path, const Value& arguments) {
  const DepthGuard guard("do");
  const std::string resolved = resolve(path);
  return run_script(resolved, read_red_file(runtime_, {resolved}), arguments);
}

std::string LocalFiles::folder() { return std::string(absolute_folder(folder_).bytes()); }

Value LocalFiles::evaluate_beside(const std::string& path, const Value& code) {
  const Override beside(folder_, std::string(io::folder_of(path)));
  return runtime_.evaluate(code);
}

Value LocalFiles::run_script(const std::string& path, const RedFile& script, const Value& arguments) {
  const Value description = script_of(runtime_);
  Context& fields = *description.context();
  const SavedFields saved(fields);
  if (script.header.is(Type::block)) {
    const Value header = make_plain_object(script.header, Value::none(), false);
    add_field(fields, "title", part_at(runtime_, header, Value::word(Symbol::intern("title"))).value_or(Value::none()));
    add_field(fields, "header", header);
  }
  if (runtime_.environment().files != nullptr)
    add_field(fields, "path", absolute_folder(std::string(io::folder_of(path))));
  if (!arguments.is(Type::unset)) add_field(fields, "args", arguments);
  return evaluate_beside(path, script.code);
}

}  // namespace parse::cli
