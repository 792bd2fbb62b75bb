#include "io/walk/git_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "engine/value/split.hpp"
#include "engine/value/utf8.hpp"
#include "io/system/byte_buffer.hpp"
#include "io/system/file.hpp"

namespace parse::io {
namespace {

constexpr int deepest_include = 10;

std::string variable(const char* name, const std::string& otherwise = {}) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

bool is_named(std::string_view text, std::string_view name) {
  return std::ranges::equal(trimmed(text), name, [](char one, char other) { return (one | 0x20) == other; });
}

std::string path_from(const std::string& folder, std::string_view path) {
  if (path.starts_with("~/")) return variable("HOME").append(path.substr(1));
  return path.starts_with('/') ? std::string(path) : folder + '/' + std::string(path);
}

// As git does, it passes over settings that the user may not read.
std::string text_if_readable(const std::string& path) {
  return ::access(path.c_str(), R_OK) == 0 ? text_if_present(path) : "";
}

std::string setting_value(std::string_view written) {
  std::string value;
  bool is_quoted = false;
  for (std::size_t at = 0; at < written.size() && (is_quoted || (written[at] != '#' && written[at] != ';')); ++at) {
    if (written[at] == '"') {
      is_quoted = !is_quoted;
    } else {
      value += written[written[at] == '\\' && at + 1 < written.size() ? ++at : at];
    }
  }
  return std::string(trimmed(value));
}

// Sets `found` to the last core.excludesFile of a file of settings.
void find_global_file(const std::string& path, std::string& found, int depth = 0) {
  const std::string text = depth < deepest_include ? text_if_readable(path) : "";
  std::string_view section;
  for (std::string_view line : split_at(text, '\n')) {
    line = trimmed(line);
    if (const std::size_t close = line.find(']'); line.starts_with('[') && close != std::string_view::npos) {
      section = line.substr(1, close - 1);
      line.remove_prefix(close + 1);
    }
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) continue;
    const std::string_view key = line.substr(0, equals);
    const std::string value = setting_value(line.substr(equals + 1));
    if (is_named(section, "core") && is_named(key, "excludesfile")) found = value;
    if (is_named(section, "include") && is_named(key, "path"))
      find_global_file(path_from(path.substr(0, path.rfind('/')), value), found, depth + 1);
  }
}

std::string global_file(const std::string& git_folder) {
  const std::string settings = variable("XDG_CONFIG_HOME", variable("HOME") + "/.config") + "/git";
  std::string found = settings + "/ignore";
  if (variable("GIT_CONFIG_NOSYSTEM").empty()) find_global_file(variable("GIT_CONFIG_SYSTEM", "/etc/gitconfig"), found);
  for (const std::string& usual : {settings + "/config", variable("HOME") + "/.gitconfig"})
    find_global_file(variable("GIT_CONFIG_GLOBAL", usual), found);
  find_global_file(git_folder + "/config", found);
  return found;
}

}  // namespace

std::string text_if_present(const std::string& path) {
  FileStatus status{};
  if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return {};
  const File file = File::open(path, O_RDONLY | O_NONBLOCK);
  if (!file) throw_system_fault("cannot read " + path);
  ByteBuffer text;
  constexpr std::size_t step = 8192;
  while (const std::size_t size = file.read(text.room(step), step)) text.extend(size);
  return std::string(text.view());
}

std::optional<std::string> repository_exclusions(const std::string& folder) {
  std::string git_folder = folder + "/.git";
  if (::access(git_folder.c_str(), F_OK) != 0) return std::nullopt;
  // In a submodule or a further work tree it is a file that names the folder, which may name another.
  if (const std::string link = text_if_readable(git_folder); link.starts_with("gitdir:"))
    git_folder = path_from(folder, trimmed(std::string_view(link).substr(link.find(':') + 1)));
  if (const std::string common = text_if_readable(git_folder + "/commondir"); !common.empty())
    git_folder = path_from(git_folder, trimmed(common));
  std::string excluded = text_if_readable(git_folder + "/info/exclude");
  if (excluded.starts_with(byte_order_mark)) excluded.erase(0, byte_order_mark.size());
  return text_if_readable(path_from(folder, global_file(git_folder))) + '\n' + excluded;
}

}  // namespace parse::io
