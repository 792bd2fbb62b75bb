// Each option, declared once. Parsing, --help, the manual and the completions all derive from this table.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/options/options.hpp"

namespace parse::cli {

struct Option;

// One use of an option.
struct Given {
  const Option& option;
  std::span<const std::string> values;

  const std::string& text() const { return values.front(); }
  // These throw UsageError.
  std::size_t choice() const;  // its place among the option's choices
  std::size_t number(std::size_t least) const;
  std::size_t size() const;  // bytes, with a suffix such as M
};

enum class Completion { nothing, files, grammars };

struct Option {
  char letter = 0;
  std::string_view name;
  std::string_view values = {};  // what they are called, with a space between
  std::string_view summary;      // plain text that fits a line of --help
  std::string_view details;      // Markdown
  std::string_view choices = {};
  Completion completion = Completion::nothing;
  void (*apply)(Options&, const Given&);

  // "--name", and "-n, --name VALUE".
  std::string flag() const;
  std::string synopsis() const;
};

struct OptionGroup {
  std::string_view title;
  std::span<const Option> options;
};

std::span<const OptionGroup> option_groups();
std::vector<const Option*> all_options();

}  // namespace parse::cli
