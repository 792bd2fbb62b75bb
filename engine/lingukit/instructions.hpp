// Lingukit's instructions as Parse rules. Each function gives one value, so any of them can follow a keyword.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/lingukit/terminals.hpp"
#include "engine/value/value.hpp"

namespace parse::lingukit {

Value keyword(std::string_view name);

// A word with a context of its own, so that its name may be a keyword's, or differ from another's only in case.
Value private_word(std::string_view name, Value meaning = {});
void define(const Value& word, Value meaning);
Value without_node(Value word);

// The rule itself if it is a block, or else a block that holds it.
Value as_rule_block(const Value& rule);

Value terminal_rule(const Terminal& terminal);

// A member of a set, or what follows `!`.
struct Member {
  Value rule;
  std::optional<CharSet> characters;  // if they say all that the rule does
};

// Any of `included`, or with none of those any character, where nothing of `excluded` matches.
Value set_rule(const std::vector<Member>& included, const std::vector<Member>& excluded, std::string_view name);

struct Count {
  std::int64_t least = 0;
  std::optional<std::int64_t> most;
};

Value iteration_rule(const Value& rule, Count count);

// Reads one of the patterns of white space, if one starts here.
std::optional<Value> read_pattern(Cursor& cursor);

Value decision_rule();

// A completion runs to the end of the input until it is told what follows it.
Value completion_rule();
void complete_at(const Value& completion, const Value& target);

}  // namespace parse::lingukit
