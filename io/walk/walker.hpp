// The files that operands stand for, one at a time and in sorted order. It holds only the folders that it is in, and a
// few that have been listed ahead.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <set>

#include "io/system/file.hpp"
#include "io/walk/glob.hpp"

namespace parse::io {

struct WalkOptions {
  bool enters_folders = false;
  bool takes_hidden = false;
  bool takes_ignored = false;
  bool edits = false;  // then each file comes once, and none from `.git`
  std::vector<std::string> include = {};
  std::vector<std::string> exclude = {};
  std::string backup_suffix = {};  // a backup is not edited
};

struct FoundFile {
  std::string path;
  bool is_operand = false;
  std::string fault = {};  // if the path is a folder that cannot be walked
  OpenFolder folder = {};
};

class Walker {
 public:
  // No operand means the working folder, whose name is then left out of paths.
  Walker(std::vector<std::string> operands, const WalkOptions& options);
  ~Walker();

  // For one thread at a time.
  std::optional<FoundFile> next();
  // Lists a folder that `next` will come to, if there is need. Any thread may call it at any time.
  void read_ahead();

 private:
  struct Folder;
  struct Entry;

  std::optional<FoundFile> take_operand(const std::string& operand);
  std::optional<FoundFile> enter(const std::shared_ptr<Folder>& folder);
  void list_once(Folder& folder) const;
  void list(Folder& folder) const;
  bool is_chosen(const Folder& folder, PathNames real, bool is_folder) const;
  bool is_first_link(const std::string& path);

  const WalkOptions options_;
  const std::vector<Glob> include_;
  const std::vector<Glob> exclude_;
  const bool is_in_working_folder_;
  std::vector<std::string> operands_;
  std::size_t next_operand_ = 0;
  std::vector<std::shared_ptr<Folder>> open_;

  // For edits. An operand that lies in another is left to its own turn.
  std::set<std::string, std::less<>> real_operands_;
  std::set<std::pair<dev_t, ino_t>> linked_files_;

  std::mutex ahead_mutex_;
  std::vector<std::shared_ptr<Folder>> unlisted_;  // the next one last
  std::atomic<bool> wants_listing_ = false;
};

}  // namespace parse::io
