#include "io/walk/ignore.hpp"

#include <algorithm>

#include "engine/value/error.hpp"
#include "engine/value/split.hpp"
#include "engine/value/utf8.hpp"
#include "io/walk/git_files.hpp"

namespace parse::io {
namespace {

std::string_view without_trailing_spaces(std::string_view line) {
  std::size_t size = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] != ' ') size = (line[at] == '\\' ? ++at : at) + 1;
  }
  return line.substr(0, size);
}

}  // namespace

void IgnoreList::add(std::string_view text) {
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  for (std::string_view line : split_at(text, '\n')) {
    line = without_trailing_spaces(line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0)));
    const bool is_exception = line.starts_with('!');
    if (!line.empty() && !line.starts_with('#'))
      lines_.push_back({Glob(line.substr(is_exception ? 1 : 0)), is_exception});
  }
}

std::optional<bool> IgnoreList::ignores(PathNames path, bool is_folder) const {
  const auto last = std::find_if(lines_.rbegin(), lines_.rend(),
                                 [&](const Line& line) { return line.glob.matches(path, is_folder); });
  return last != lines_.rend() ? std::optional(!last->is_exception) : std::nullopt;
}

IgnoreRules::Shared IgnoreRules::above(const std::string& folder, std::string& fault) {
  Shared rules;
  for (std::size_t slash = 0; slash + 1 < folder.size() && slash != std::string::npos;
       slash = folder.find('/', slash + 1))
    rules = in(folder.substr(0, slash), {}, std::move(rules), fault);
  return rules;
}

IgnoreRules::Shared IgnoreRules::in(const std::string& folder, IgnoreFiles present, Shared outer, std::string& fault) {
  const auto text_of = [&](const char* name) {
    try {
      return text_if_present(folder + name);
    } catch (const Error& error) {
      fault = error.what();
      return std::string();
    }
  };
  const std::optional<std::string> excluded = present.repository ? repository_exclusions(folder) : std::nullopt;
  auto rules = std::make_shared<IgnoreRules>();
  rules->is_top_of_repository_ = excluded.has_value();
  rules->is_in_repository_ = excluded || (outer && outer->is_in_repository_);
  if (excluded) rules->of_git_.add(*excluded);
  if (present.git_ignore && rules->is_in_repository_) rules->of_git_.add(text_of("/.gitignore"));
  if (present.dot_ignore) rules->own_.add(text_of("/.ignore"));
  if (!excluded && rules->of_git_.empty() && rules->own_.empty()) return outer;
  rules->depth_ = names_in(folder).size();
  rules->outer_ = std::move(outer);
  return rules;
}

bool IgnoreRules::ignores(PathNames path, bool is_folder) const {
  for (const IgnoreRules* level = this; level != nullptr; level = level->outer_.get()) {
    if (const std::optional<bool> verdict = level->own_.ignores(path.subspan(level->depth_), is_folder))
      return *verdict;
  }
  for (const IgnoreRules* level = this; level != nullptr; level = level->outer_.get()) {
    if (const std::optional<bool> verdict = level->of_git_.ignores(path.subspan(level->depth_), is_folder))
      return *verdict;
    if (level->is_top_of_repository_) break;
  }
  return false;
}

}  // namespace parse::io
