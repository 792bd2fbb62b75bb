// The rules that -E, --strings and -w stand for.
#pragma once

#include "cli/options/options.hpp"
#include "engine/eval/runtime.hpp"
#include "engine/rules/survey.hpp"

namespace parse::cli {

// A keyword that means itself whatever the user has called by its name.
Value unclaimed_word(std::string_view name);

Value pattern_rules(Runtime& runtime, const Options& options);

// Where in the lines an expression of -E first matches, though it need not match all of one.
std::optional<std::size_t> find_regex_anywhere(const Options& options, std::string_view lines);

// The rules without a `collect` around all of them, which is the same row.
Value inside_row(Runtime& runtime, const Value& rules, const Survey& survey);

// `survey` is that of the rules. With `keeps_names`, named rules stay as they are, for a tree.
Value for_whole_words(Runtime& runtime, const Value& rules, const Survey& survey, const Options& options,
                      bool keeps_names);

}  // namespace parse::cli
