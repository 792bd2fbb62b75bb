// The errors that code raises, and errors as values.
#pragma once

#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"
#include "engine/value/mold.hpp"

namespace parse {

std::string type_name_of(const Value& value);

[[noreturn]] void throw_script_error(const char* id, const std::string& message, SourceLocation location = {});
[[noreturn]] void throw_invalid_argument(const Value& argument);
[[noreturn]] void throw_out_of_range(const Value& argument);
[[noreturn]] void throw_needs_value(const Value& target);
// For an early exit that nothing takes. As a value, its type is `throw`.
[[noreturn]] void throw_stray_signal(Signal signal);
// Suggests the nearest word that has a value.
[[noreturn]] void throw_no_value(Runtime& runtime, const Value& word);

// An error! has the fields type, id, message, arg1, arg2 and arg3.
Value error_value_of(const Error& error);
// `specification` is a message, a block of fields to evaluate, or a block of a type and an id.
Value make_error_value(Runtime& runtime, const Value& specification);
Value make_error_value(const Value& type, const Value& id, std::span<const Value> arguments);
// Throws an Error for which `error_value_of` gives this very value.
[[noreturn]] void raise_error_value(const Value& error);

}  // namespace parse
