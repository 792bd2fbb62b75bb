#include "cli/advice/command_text.hpp"

#include "cli/text/text.hpp"

namespace parse::cli {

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
