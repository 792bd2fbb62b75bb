#include "io/walk/walker.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <strings.h>

#include <algorithm>
#include <cerrno>

#include "engine/value/error.hpp"
#include "io/rewriting/rewrite.hpp"
#include "io/walk/ignore.hpp"

namespace parse::io {
namespace {

// Of the folders in one folder.
constexpr std::size_t most_listed_ahead = 4;
// A file opens sooner from its folder than by its path, but only so many can be open.
constexpr std::size_t deepest_kept_open = 12;

struct Listed {
  std::string name;
  unsigned char type;
};

// Some file systems ignore case.
bool is_git_folder(std::string_view name) { return name.size() == 4 && ::strncasecmp(name.data(), ".git", 4) == 0; }

// It may have a number after its suffix.
bool is_backup(std::string_view name, std::string_view suffix) {
  const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return !suffix.empty() && (name.ends_with(suffix) || (stem != name && stem.ends_with(std::string(suffix) + '.')));
}

// Null if the folder has gone.
std::shared_ptr<DIR> open_folder(const std::string& path) {
  if (DIR* folder = ::opendir(path.c_str())) return {folder, [](DIR* opened) { ::closedir(opened); }};
  if (errno != ENOENT && errno != ENOTDIR) throw_system_fault("");
  return nullptr;
}

std::vector<Listed> sorted_entries(DIR* folder) {
  std::vector<Listed> entries;
  for (errno = 0; const dirent* entry = ::readdir(folder); errno = 0) {
    const std::string_view name = entry->d_name;
    FileStatus status{};
    const bool is_looked_up =
        entry->d_type == DT_UNKNOWN && ::fstatat(::dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0;
    const auto type = is_looked_up ? static_cast<unsigned char>(IFTODT(status.st_mode)) : entry->d_type;
    if (name != "." && name != "..") entries.push_back({std::string(name), type});
  }
  if (errno != 0 && errno != ENOENT) throw_system_fault("");
  std::ranges::sort(entries, {}, &Listed::name);
  return entries;
}

}  // namespace

struct Walker::Entry {
  std::string name;
  std::shared_ptr<Folder> folder;  // if it is one
};

struct Walker::Folder {
  std::string prefix;  // of the paths of its files
  std::string real;
  std::size_t depth_of_operand = 0;
  IgnoreRules::Shared outer_rules;
  OpenFolder opened;
  Folder* outer = nullptr;
  std::size_t listed_ahead = 0;

  std::once_flag listing;
  std::vector<Entry> entries;  // the next one last
  std::string fault;
};

Walker::Walker(std::vector<std::string> operands, const WalkOptions& options)
    : options_(options),
      include_(globs_of(options.include)),
      exclude_(globs_of(options.exclude)),
      is_in_working_folder_(operands.empty()),
      operands_(options.edits ? distinct_files(operands) : std::move(operands)) {
  if (is_in_working_folder_) operands_.emplace_back(".");
  if (!options.edits || !options.enters_folders) return;
  for (const std::string& operand : operands_) {
    FileStatus status{};
    if (::stat(operand.c_str(), &status) != 0 || !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode))) continue;
    real_operands_.insert(real_path(operand));
    is_first_link(operand);
  }
}

Walker::~Walker() = default;

std::optional<FoundFile> Walker::next() {
  while (!open_.empty() || next_operand_ < operands_.size()) {
    std::optional<FoundFile> found;
    if (open_.empty()) {
      found = take_operand(operands_[next_operand_++]);
    } else if (std::vector<Entry>& entries = open_.back()->entries; entries.empty()) {
      open_.pop_back();
    } else {
      const Entry entry = std::move(entries.back());
      entries.pop_back();
      found = entry.folder ? enter(entry.folder)
                           : FoundFile{open_.back()->prefix + entry.name, false, {}, open_.back()->opened};
      // A file that is called `-` is not standard input.
      if (found && found->path == "-") found->path = "./-";
      if (!entry.folder && options_.edits && !is_first_link(found->path)) continue;
    }
    if (found) return found;
  }
  return std::nullopt;
}

// A file with several links is edited where it lies, and so keeps its inode.
bool Walker::is_first_link(const std::string& path) {
  FileStatus status{};
  return ::stat(path.c_str(), &status) != 0 || status.st_nlink < 2 ||
         linked_files_.emplace(status.st_dev, status.st_ino).second;
}

std::optional<FoundFile> Walker::take_operand(const std::string& operand) {
  FileStatus status{};
  if (!options_.enters_folders || operand == "-" || ::stat(operand.c_str(), &status) != 0 || !S_ISDIR(status.st_mode))
    return FoundFile{operand, true};
  const auto folder = std::make_shared<Folder>();
  if (!is_in_working_folder_) folder->prefix = operand.substr(0, operand.find_last_not_of('/') + 1) + '/';
  try {
    folder->real = real_path(operand);
    const std::vector<std::string_view> names = names_in(folder->real);
    if (options_.edits && std::ranges::any_of(names, is_git_folder)) throw_fault("nothing in .git is edited by a walk");
    folder->depth_of_operand = names.size();
    if (!options_.takes_ignored) folder->outer_rules = IgnoreRules::above(folder->real, folder->fault);
    if (folder->real == "/") folder->real.clear();
  } catch (const Error& error) {
    return FoundFile{operand, true, error.what()};
  }
  return enter(folder);
}

std::optional<FoundFile> Walker::enter(const std::shared_ptr<Folder>& folder) {
  {
    const std::lock_guard lock(ahead_mutex_);
    if (!unlisted_.empty() && unlisted_.back() == folder) {
      unlisted_.pop_back();
    } else if (folder->outer != nullptr) {
      --folder->outer->listed_ahead;
    }
  }
  list_once(*folder);
  open_.push_back(folder);
  const std::lock_guard lock(ahead_mutex_);
  for (const Entry& entry : folder->entries) {
    if (entry.folder) unlisted_.push_back(entry.folder);
  }
  wants_listing_ = true;
  if (folder->fault.empty()) return std::nullopt;
  const std::string& prefix = folder->prefix;
  return FoundFile{prefix.size() > 1 ? prefix.substr(0, prefix.size() - 1) : prefix + '.', false, folder->fault};
}

void Walker::read_ahead() {
  if (!wants_listing_) return;
  std::unique_lock lock(ahead_mutex_);
  wants_listing_ = !unlisted_.empty() && unlisted_.back()->outer->listed_ahead < most_listed_ahead;
  if (!wants_listing_) return;
  const std::shared_ptr<Folder> folder = std::move(unlisted_.back());
  unlisted_.pop_back();
  ++folder->outer->listed_ahead;
  lock.unlock();
  list_once(*folder);
}

void Walker::list_once(Folder& folder) const {
  std::call_once(folder.listing, [&] {
    try {
      list(folder);
    } catch (const std::exception& error) {
      folder.entries.clear();
      folder.fault = error.what();
    }
  });
}

void Walker::list(Folder& folder) const {
  const std::shared_ptr<DIR> opened = open_folder(folder.prefix.empty() ? "." : folder.prefix);
  if (!opened) return;
  const std::vector<Listed> listed = sorted_entries(opened.get());
  const auto has = [&](std::string_view name) { return std::ranges::binary_search(listed, name, {}, &Listed::name); };
  const IgnoreRules::Shared rules = options_.takes_ignored
                                        ? nullptr
                                        : IgnoreRules::in(folder.real, {has(".ignore"), has(".gitignore"), has(".git")},
                                                          folder.outer_rules, folder.fault);
  // What should have been ignored may be searched, but not edited.
  if (options_.edits && !folder.fault.empty()) return;
  std::vector<std::string_view> real = names_in(folder.real);
  if (real.size() - folder.depth_of_operand < deepest_kept_open) folder.opened = {opened, ::dirfd(opened.get())};
  real.emplace_back();
  for (auto entry = listed.rbegin(); entry != listed.rend(); ++entry) {
    const bool is_folder = entry->type == DT_DIR;
    real.back() = entry->name;
    if ((!is_folder && entry->type != DT_REG) || !is_chosen(folder, real, is_folder)) continue;
    if (rules && rules->ignores(real, is_folder)) continue;
    Entry& taken = folder.entries.emplace_back(Entry{entry->name, nullptr});
    if (!is_folder) continue;
    taken.folder = std::make_shared<Folder>();
    taken.folder->prefix = folder.prefix + entry->name + '/';
    taken.folder->real = folder.real + '/' + entry->name;
    taken.folder->depth_of_operand = folder.depth_of_operand;
    taken.folder->outer = &folder;
    taken.folder->outer_rules = rules;
  }
}

bool Walker::is_chosen(const Folder& folder, PathNames real, bool is_folder) const {
  const std::string_view name = real.back();
  if (name.starts_with('.') && !options_.takes_hidden) return false;
  if (options_.edits && (is_git_folder(name) || real_operands_.contains(folder.real + '/' + std::string(name))))
    return false;
  if (!is_folder && is_backup(name, options_.backup_suffix)) return false;
  if (include_.empty() && exclude_.empty()) return true;
  // A path in a glob may start at the operand, or with it.
  std::vector<std::string_view> shown = names_in(folder.prefix);
  std::erase(shown, ".");
  shown.push_back(name);
  const auto matches = [&](const Glob& glob) {
    return glob.matches(real.subspan(folder.depth_of_operand), is_folder) || glob.matches(shown, is_folder);
  };
  return std::ranges::none_of(exclude_, matches) &&
         (is_folder || include_.empty() || std::ranges::any_of(include_, matches));
}

}  // namespace parse::io
