#include "cli/advice/command_text.hpp"

#include "cli/text/text.hpp"

namespace parse::cli {

CommandText::CommandText(const Options& options) : options_(options) {
  const std::vector<std::string>& given = options.arguments;
  for (auto word = given.begin(); word < given.end(); ++word) {
    const bool has_value_next = *word == "-j" || *word == "--threads" || *word == "--engine";
    if (has_value_next) {
      if (++word == given.end()) break;
    } else if (!word->starts_with("-j") && !word->starts_with("--threads=") && !word->starts_with("--engine=")) {
      words_.push_back(*word);
    }
  }
}

CommandText& CommandText::for_input(const std::string& path) {
  if (options_.files.size() < 2 || words_.back() != options_.files.back()) return *this;
  // Only those at the end are sure to be operands.
  for (auto file = options_.files.rbegin(); file != options_.files.rend() && *file == words_.back(); ++file)
    words_.pop_back();
  words_.push_back(path);
  return *this;
}

CommandText& CommandText::add(std::string_view option) {
  if (!option.empty()) words_.emplace(words_.begin(), option);
  return *this;
}

CommandText& CommandText::with_rules(const std::vector<std::string>& words) {
  auto place = words_.begin();
  for (const SourceOption& source : options_.sources) {
    const auto found = std::find(place, words_.end(), source.value);
    if (found == words_.end()) continue;
    place = words_.erase(found);
    if (place == words_.begin()) continue;
    std::string& option = place[-1];
    const bool is_bundle = option.size() > 1 && option[0] == '-' && option[1] != '-';
    if (option == "-e" || option == "-f" || option == "--expression" || option == "--file" || option == "--") {
      place = words_.erase(place - 1);
    } else if (is_bundle && (option.ends_with('e') || option.ends_with('f'))) {
      option.pop_back();
    }
  }
  words_.insert(place, words.begin(), words.end());
  return *this;
}

std::string CommandText::text() const {
  constexpr std::size_t most_words = 16;
  std::string text = "parse";
  for (std::size_t index = 0; index < std::min(words_.size(), most_words); ++index)
    text += ' ' + shell_word(words_[index]);
  return words_.size() > most_words ? text + " ..." : text;
}

}  // namespace parse::cli
