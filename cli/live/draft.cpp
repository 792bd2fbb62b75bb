#include "cli/live/draft.hpp"

#include "cli/text/text.hpp"

namespace parse::cli::live {
namespace {

DraftMode given_mode(const Options& options) {
  if (!options.regexes.empty()) return DraftMode::regex;
  return options.scans() ? DraftMode::scan : options.by_lines() ? DraftMode::lines : DraftMode::whole;
}

std::string given_rules(const Options& options) {
  if (options.regexes.size() == 1) return options.regexes.front();
  std::vector<std::string> parts;
  // A flag such as (?i) holds for its own expression only.
  for (const std::string& regex : options.regexes) parts.push_back(concat("(?:", regex, ')'));
  if (!parts.empty()) return join_with(parts, "|");
  for (const SourceOption& source : options.sources) {
    if (source.kind == SourceOption::Kind::text) parts.push_back(source.value);
  }
  return join_with(parts, "\n");
}

bool names_grammar(const OptionUse& use) { return use.letter == 'f' || use.letter == 'g' || use.letter == 'r'; }

}  // namespace

Draft::Draft(const Options& options) : rules(given_rules(options)), options_(options), mode_(given_mode(options)) {}

std::string_view Draft::mode_name() const {
  switch (mode_) {
    case DraftMode::whole: return "whole";
    case DraftMode::lines: return "lines";
    case DraftMode::scan: return "scan";
    case DraftMode::regex: break;
  }
  return "regex";
}

void Draft::switch_mode() {
  mode_ = mode_ == DraftMode::regex ? DraftMode::whole : static_cast<DraftMode>(static_cast<int>(mode_) + 1);
}

bool Draft::has_given_mode() const { return mode_ == given_mode(options_); }

bool Draft::keeps(const OptionUse& use) const {
  if (use.name == "live" || use.letter == 'e' || use.letter == 'E') return false;
  if (use.letter == 'l' || use.letter == 'a' || use.letter == 'p') return has_given_mode();
  return mode_ != DraftMode::regex || !names_grammar(use);
}

bool Draft::has_rules_text() const {
  return mode_ == DraftMode::regex ? !rules.empty() : rules.find_first_not_of(" \t\n") != std::string::npos;
}

bool Draft::is_complete() const {
  const bool has_grammar = mode_ != DraftMode::regex && std::ranges::any_of(options_.uses, names_grammar);
  return has_rules_text() || has_grammar || options_.query.is_given();
}

std::vector<std::string> Draft::arguments(std::span<const std::string> files) const {
  std::vector<std::string> words;
  if (!has_given_mode() && mode_ == DraftMode::lines) words.emplace_back("-l");
  if (!has_given_mode() && mode_ == DraftMode::scan) words.emplace_back("-a");
  for (const OptionUse& use : options_.uses) {
    if (!keeps(use)) continue;
    words.push_back(use.letter != 0 ? concat('-', use.letter) : concat("--", use.name));
    words.insert(words.end(), use.values.begin(), use.values.end());
  }
  if (has_rules_text()) {
    const bool takes_all_operands = options_.query.is_given() || std::ranges::any_of(options_.uses, names_grammar);
    if (mode_ == DraftMode::regex || takes_all_operands || rules.starts_with('-'))
      words.emplace_back(mode_ == DraftMode::regex ? "-E" : "-e");
    words.push_back(rules);
  }
  const auto looks_like_option = [](const std::string& file) { return file.size() > 1 && file.starts_with('-'); };
  if (std::ranges::any_of(files, looks_like_option)) words.emplace_back("--");
  words.insert(words.end(), files.begin(), files.end());
  return words;
}

}  // namespace parse::cli::live
