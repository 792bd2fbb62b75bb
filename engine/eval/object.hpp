// Objects: making them, and finding their words.
#pragma once

#include <optional>
#include <string_view>

#include "engine/eval/runtime.hpp"

namespace parse {

constexpr bool has_fields(Type type) { return type == Type::object || type == Type::error; }

// Evaluates a copy of the block, with its top-level set-words as the fields.
Value make_object(Runtime& runtime, const Value& specification);
// Evaluates nothing: each field takes the value after it. The prototype may be none. Unless `keeps_words`, the words
// for logic values and none become those values.
Value make_plain_object(const Value& fields, const Value& prototype, bool keeps_words);
// A copy of the prototype, whose functions and rules refer to the copy, extended by a block or another object.
Value derive_object(Runtime& runtime, const Value& prototype, const Value& extension);
// A copy whose functions refer to the copy. Its series are shared with the original.
Value copy_object(const Value& object);

void add_field(Context& context, std::string_view name, Value value);

// An object through which the words of the context, and all global words besides, can be reached.
Value make_scope(Context& context);
Value make_global_scope();
bool is_scope(const Value& value);

// The word, bound to its field. Nothing if the object lacks it.
std::optional<Value> word_in(const Value& object, const Value& word);
// The fields that are in an object's context, as bound words.
BudgetVector<Value> words_in(const Value& object);

}  // namespace parse
