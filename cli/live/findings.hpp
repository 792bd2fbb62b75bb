// What the tasks have found out about the rules as they now stand.
#pragma once

#include <optional>

#include "cli/live/pane.hpp"
#include "cli/live/task.hpp"

namespace parse::cli::live {

struct Findings {
  void take(const Message& message) {
    using Kind = Message::Kind;
    if (message.kind == Kind::output) output += message.text;
    if (message.kind == Kind::report) reports += message.text;
    if (message.kind == Kind::summary) summary = message.text;
    if (message.kind == Kind::fault) fault = message.text;
    if (message.kind == Kind::fault_in_rules) in_rules = {message.numbers[0], message.text};
    if (message.kind == Kind::fault_in_input) in_input = {message.numbers[0], message.text};
    if (message.kind == Kind::lit_word) words.emplace_back(message.text, ink_of_word(message.numbers[0]));
  }

  std::string output;
  std::string reports;
  std::string summary;
  std::string fault;  // that has no place
  std::optional<Fault> in_rules;
  std::optional<Fault> in_input;
  std::vector<std::pair<std::string, Ink>> words;
};

}  // namespace parse::cli::live
