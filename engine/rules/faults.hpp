// The errors of rules. Both matchers raise them from here, so they read the same.
#pragma once

#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"

namespace parse {

[[noreturn]] void throw_missing(const Value& keyword, std::string_view what);
// As in Red, the id tells a word that stands for a rule from one that stands for a value.
[[noreturn]] void throw_unset_word(Runtime& runtime, const Value& word, const char* id = "parse-rule");
// `source` is the value in the rules, and `value` what it stands for.
[[noreturn]] void throw_not_a_rule(const Value& source, const Value& value);
[[noreturn]] void throw_bad_count(const Value& source, std::string_view problem);
[[noreturn]] void throw_needs_block_input(const Value& source);
[[noreturn]] void throw_needs_binary_input(const Value& number);
[[noreturn]] void throw_keep_without_collect(const Value& keyword);
[[noreturn]] void throw_foreign_mark(const Value& word);
[[noreturn]] void throw_bad_buffer(const Value& word, std::string_view problem);
// `rule` is the word that names the rule, or any value in it if it has no name.
[[noreturn]] void throw_endless_loop(const Value& keyword, const Value& rule);
[[noreturn]] void throw_endless_jumps(const Value& word);
[[noreturn]] void throw_endless_insertion();
[[noreturn]] void throw_rule_too_deep(const Value& rule, bool left_recursive);

}  // namespace parse
