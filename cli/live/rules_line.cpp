#include "cli/live/rules_line.hpp"

#include "cli/text/red_string.hpp"
#include "cli/text/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse::cli::live {
namespace {

constexpr std::string_view word_ends = " \t\n[](){}\"|:;/";

bool ends_in_string(std::string_view text) {
  for (std::size_t start = 0; (start = text.find_first_of("\"{", start)) != std::string_view::npos;) {
    const std::optional<std::size_t> size = size_of_red_string(text.substr(start));
    if (!size) return true;
    start += *size;
  }
  return false;
}

}  // namespace

void RulesLine::replace(Extent extent, std::string_view text) {
  text_.replace(extent.begin, extent.size(), text);
  cursor_ = extent.begin + text.size();
}

void RulesLine::press(Key key) {
  const std::string_view before = std::string_view(text_).substr(0, cursor_);
  const std::string_view after = std::string_view(text_).substr(cursor_);
  const std::size_t left = before.empty() ? 0 : cursor_ - decode_last(before).size;
  const std::size_t right = after.empty() ? cursor_ : cursor_ + decode(after).size;
  using Kind = Key::Kind;
  if (key.kind == Kind::character && key.code != 0) replace({cursor_, cursor_}, encode(key.code));
  if (key.kind == Kind::backspace) replace({left, cursor_}, "");
  if (key.kind == Kind::erase) replace({cursor_, right}, "");
  if (key.kind == Kind::erase_to_start) replace({0, cursor_}, "");
  if (key.kind == Kind::erase_to_end) replace({cursor_, text_.size()}, "");
  if (key.kind == Kind::erase_word)
    replace({before.substr(0, before.find_last_not_of(" \t\n") + 1).find_last_of(" \t\n") + 1, cursor_}, "");
  if (key.kind == Kind::left) cursor_ = left;
  if (key.kind == Kind::right) cursor_ = right;
  if (key.kind == Kind::home) cursor_ = 0;
  if (key.kind == Kind::end) cursor_ = text_.size();
}

Extent RulesLine::word_at_cursor() const {
  const std::string_view before = std::string_view(text_).substr(0, cursor_);
  if (ends_in_string(before)) return {cursor_, cursor_};
  return {before.find_last_of(word_ends) + 1, std::min(text_.find_first_of(word_ends, cursor_), text_.size())};
}

void RulesLine::complete(const Vocabulary& vocabulary) {
  const Extent typed{word_at_cursor().begin, cursor_};
  if (typed.size() == 0) return;
  const std::vector<std::string> words = vocabulary.starting_with(text_.substr(typed.begin, typed.size()));
  if (words.empty()) return;
  std::string common = words.front();
  for (const std::string& word : words) common.erase(std::ranges::mismatch(common, word).in1, common.end());
  common.resize(valid_prefix(common));
  if (common.size() >= typed.size())
    replace(typed, words.size() == 1 && cursor_ == text_.size() ? common + ' ' : common);
}

std::string RulesLine::help(const Vocabulary& vocabulary) const {
  const Extent word = word_at_cursor();
  // The help on a keyword is most wanted when what follows it is about to be typed.
  if (word.size() == 0 && cursor_ > 1 && text_[cursor_ - 1] == ' ' && !ends_in_string(text_.substr(0, cursor_)))
    return vocabulary.help_on(text_.substr(0, cursor_ - 1).substr(text_.find_last_of(word_ends, cursor_ - 2) + 1));
  if (word.size() == 0) return "";
  const std::string typed = text_.substr(word.begin, word.size());
  if (std::string help = vocabulary.help_on(typed); !help.empty()) return help;
  const std::vector<std::string> words = vocabulary.starting_with(typed);
  if (words.empty()) return "";
  return "Tab: " + (words.size() == 1 ? vocabulary.help_on(words.front()) : join_with(words, "  "));
}

}  // namespace parse::cli::live
