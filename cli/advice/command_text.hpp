// The user's command with some change, to show as a cure.
#pragma once

#include "cli/options/options.hpp"

namespace parse::cli {

class CommandText {
 public:
  // It leaves out the options that make no difference to results, so that those make none to messages either.
  explicit CommandText(const Options& options);

  // An option, unless it is empty.
  CommandText& add(std::string_view option);
  // Takes away an option that has no value.
  CommandText& without(char letter, std::string_view flag);
  // Puts these in place of the rules or expressions, and of the options that name them.
  CommandText& with_rules(const std::vector<std::string>& words);
  // Leaves out the other operands.
  CommandText& for_input(const std::string& path);
  // Ready for a shell. Many operands are cut short.
  std::string text() const;

 private:
  const Options& options_;
  std::vector<std::string> words_;
};

}  // namespace parse::cli
