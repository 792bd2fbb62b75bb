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

CommandText& CommandText::without(char letter, std::string_view flag) {
  for (auto word = words_.begin(); word != words_.end(); ++word) {
    const bool has_letters = is_bundle(*word);
    if (*word != flag && !(has_letters && word->find(letter) != std::string::npos)) continue;
    if (has_letters) word->erase(word->find(letter), 1);
    if (!has_letters || *word == "-") words_.erase(word);
    break;
  }
  return *this;
}

CommandText& CommandText::with_rules(const std::vector<std::string>& words) {
  constexpr std::string_view naming_rules[] = {"-e", "-f", "-E", "--expression", "--file", "--regex", "--"};
  std::vector<std::string> sources = options_.regexes;
  for (const SourceOption& source : options_.sources) sources.push_back(source.value);
  auto place = words_.begin();
  for (const std::string& source : sources) {
    const auto found = std::find(place, words_.end(), source);
    if (found == words_.end()) continue;
    place = words_.erase(found);
    if (place == words_.begin()) continue;
    std::string& option = place[-1];
    if (std::ranges::count(naming_rules, option) > 0) {
      place = words_.erase(place - 1);
    } else if (is_bundle(option) && (option.ends_with('e') || option.ends_with('f') || option.ends_with('E'))) {
      option.pop_back();
    }
  }
  words_.insert(place, words.begin(), words.end());
  return *this;
}

std::string CommandText::text() const {
  constexpr std::size_t most_words = 16;
  const std::string text = parse_command(std::span(words_).first(std::min(words_.size(), most_words)));
  return words_.size() > most_words ? text + " ..." : text;
}

}  // namespace parse::cli
