#include "engine/rules/premises.hpp"

#include <algorithm>

#include "engine/value/char_set.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

bool has_content(const Value& value, const Value& expected) {
  if (value.is(Type::bitset)) return value.as_char_set() == expected.as_char_set();
  if (has_text(value.type())) return value.bytes() == expected.bytes();
  return std::ranges::equal(value.items(), expected.items(), identical);
}

}  // namespace

Premises::Premises(Runtime& runtime, const RuleScan& scan, Constants& constants) {
  std::vector<Value> pending = scan.blocks();
  const auto fix = [&](const Value& word) {
    words_.push_back({constants.add(word), constants.add(runtime.slot(word))});
  };
  for (const Value& word : scan.rule_words()) {
    if (scan.is_variable(word)) continue;
    fix(word);
    pending.push_back(runtime.slot(word));
  }
  // Closures read any other word each time.
  for (const Value& word : scan.code().mentioned_words()) {
    const Value held = runtime.slot(word);
    if (!scan.is_variable(word) && (is_any_function(held.type()) || held.is(Type::datatype))) fix(word);
  }

  std::unordered_set<const HeapObject*> seen;
  while (!pending.empty()) {
    const Value value = std::move(pending.back());
    pending.pop_back();
    const bool is_block = is_any_block(value.type());
    if (!is_series(value.type()) && !value.is(Type::bitset)) continue;
    if (is_block ? scan.code().may_change_code(value) : scan.code().may_change(value)) continue;
    if (!seen.insert(value.heap_object()).second) continue;
    const Value whole = value.is(Type::bitset) ? value : value.at(0);
    contents_.push_back({constants.add(whole), constants.add(shallow_copy(whole))});
    if (is_block) pending.insert(pending.end(), whole.items().begin(), whole.items().end());
  }
}

bool Premises::hold(Runtime& runtime, const Constants& constants) const {
  return std::ranges::all_of(words_,
                             [&](const Premise& each) {
                               return identical(runtime.slot(constants[each.subject]), constants[each.expected]);
                             }) &&
         std::ranges::all_of(contents_, [&](const Premise& each) {
           return has_content(constants[each.subject], constants[each.expected]);
         });
}

}  // namespace parse
