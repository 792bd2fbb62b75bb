// What --allow-read lets code do with files, and the running of scripts, whose folder relative paths start from.
#pragma once

#include <string>

#include "cli/load/red_file.hpp"
#include "engine/eval/environment.hpp"

namespace parse::cli {

class LocalFiles final : public FileReader {
 public:
  // Unless `allowed`, code that asks for a file gets an error that names the option.
  LocalFiles(Runtime& runtime, bool allowed);
  ~LocalFiles() override;
  LocalFiles(const LocalFiles&) = delete;
  LocalFiles& operator=(const LocalFiles&) = delete;

  std::string text(std::string_view path, const std::string& encoding) override;
  std::string bytes(std::string_view path) override;
  std::vector<std::string> entries(std::string_view folder) override;
  std::optional<FileFacts> facts(std::string_view path) override;
  Value run(std::string_view path, const Value& arguments) override;
  std::string folder() override;

  // Evaluates code that was read from this file.
  Value evaluate_beside(const std::string& path, const Value& code);
  // The same, while `system/script` describes the file. Unset arguments leave those of the command line.
  Value run_script(const std::string& path, const RedFile& script, const Value& arguments);

 private:
  std::string resolve(std::string_view path) const;

  Runtime& runtime_;
  std::string folder_;  // of the file whose code is running; empty for the working folder
};

}  // namespace parse::cli
