// The words that Tab completes, each with a line of help.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/live/task.hpp"
#include "cli/options/options.hpp"

namespace parse::cli::live {

class Vocabulary {
 public:
  // With the keywords, the predefined sets and the patterns.
  Vocabulary();

  void add(const std::string& word, std::string help);
  // Empty for a word that is not known.
  std::string help_on(std::string_view word) const;
  // In order. Case is ignored.
  std::vector<std::string> starting_with(std::string_view start) const;

 private:
  struct Entry {
    std::string word;
    std::string help;
  };

  std::map<std::string, Entry> entries_;  // by the word in lower case
};

// For a task: the words that the grammars and --begin define.
void send_known_words(Options options, const Send& send);

}  // namespace parse::cli::live
