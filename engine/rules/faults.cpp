#include "engine/rules/faults.hpp"

#include "engine/rules/keywords.hpp"
#include "engine/value/binary_number.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/setting_names.hpp"

namespace parse {
namespace {

[[noreturn]] void throw_rule_fault(const char* id, const Value& source, const std::string& message) {
  throw Error(ErrorKind::script, id, message, source.location());
}

}  // namespace

void throw_missing(const Value& keyword, std::string_view what) {
  throw_rule_fault("parse-end", keyword, describe(keyword) + " needs " + std::string(what) + " after it");
}

void throw_unset_word(Runtime& runtime, const Value& word, const char* id) {
  const std::string_view name = word.symbol().name();
  std::vector<std::string_view> rule_words;
  for (const KeywordRow& row : keyword_rows) {
    if (row.standing != Standing::other && row.keyword != Keyword::bar) rule_words.push_back(row.name);
  }
  for (const NumberForm& form : number_forms()) rule_words.push_back(form.name);
  const std::optional<std::string> nearest = runtime.nearest_word(name, rule_words);
  throw_rule_fault(id, word, std::string(name) + " has no value" + (nearest ? "; did you mean " + *nearest + "?" : ""));
}

void throw_not_a_rule(const Value& source, const Value& value) {
  if (is_any_function(value.type())) {
    throw_rule_fault("parse-rule", source,
                     describe(source) +
                         " is a function, and rules call none outside parentheses; for a set write one-of \"aeiou\", "
                         "or name it first, as in " +
                         std::string(setting_names.definitions) + " 'vowel: charset \"aeiou\"'");
  }
  const std::string type(type_name(value.type()));
  const std::string relation = source.is(Type::word) ? " holds a value of type " : " is of type ";
  throw_rule_fault("parse-rule", source, describe(source) + relation + type + ", which cannot stand here in a rule");
}

void throw_bad_count(const Value& source, std::string_view problem) {
  throw_rule_fault("out-of-range", source, "the count " + describe(source) + " " + std::string(problem));
}

void throw_needs_block_input(const Value& source) {
  throw_rule_fault("parse-unsupported", source,
                   describe(source) + " does not apply to this input: it needs block input (" +
                       std::string(setting_names.block_input) + ")");
}

void throw_needs_binary_input(const Value& number) {
  throw_rule_fault("parse-unsupported", number,
                   describe(number) + " is a binary number: it needs binary input (" +
                       std::string(setting_names.binary_input) + ")");
}

void throw_keep_without_collect(const Value& keyword) {
  throw_rule_fault("parse-keep", keyword,
                   "keep needs a collect around it, except with " + std::string(setting_names.lines_or_scan));
}

void throw_foreign_mark(const Value& word) {
  throw_rule_fault("parse-invalid-ref", word, describe(word) + " is not a mark in this input");
}

void throw_bad_buffer(const Value& word, std::string_view problem) {
  throw_rule_fault("parse-into-type", word, "cannot collect into " + describe(word) + ": " + std::string(problem));
}

void throw_endless_loop(const Value& keyword, const Value& rule) {
  const std::string place = rule.is(Type::word) ? " in rule " + describe(rule) : "";
  throw_rule_fault("parse-infinite", keyword,
                   "the while loop" + place + " can never end: a pass consumes nothing and changes nothing");
}

void throw_endless_jumps(const Value& word) {
  throw_rule_fault("parse-infinite", word,
                   "the loop through " + describe(word) + " can never end: it keeps going back and changes nothing");
}

void throw_endless_insertion() {
  throw_rule_fault("parse-infinite", Value(), "a loop can never end: each pass inserts as much as it consumes");
}

void throw_rule_too_deep(const Value& rule, bool left_recursive) {
  const std::string name = "rule " + describe(rule);
  if (!left_recursive) throw_too_deep(name, rule.location());
  throw Error(ErrorKind::limit, "parse-stack",
              name + " is left-recursive: it reaches itself without consuming input, which no " +
                  std::string(setting_names.depth_limit) + " can satisfy",
              rule.location());
}

}  // namespace parse
