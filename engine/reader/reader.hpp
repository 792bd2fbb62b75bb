// Red's literal syntax to values.
#pragma once

#include <optional>
#include <string_view>

#include "engine/value/error.hpp"
#include "engine/value/value.hpp"

namespace parse {

// A fault in the text. `offset` locates it when the text is not a registered source.
class ReadError : public Error {
 public:
  ReadError(const Error& error, std::size_t at) : Error(error), offset(at) {}
  std::size_t offset;
};

// A block of all the values in the text. With a `start`, each value and error is located. Words are global.
Value read_all(std::string_view text, SourceLocation start = {});
inline Value read_all(const Source& source) { return read_all(source.text, source.start); }

// The same for a query, in which `$1` and `$-1` are words, and an integer beyond 64 bits is a numeral.
Value read_query(const Source& source);

struct ReadValue {
  Value value;
  std::size_t end;  // the offset just after it
};

// The first value, after any white space and comments. Nothing if there is none.
std::optional<ReadValue> read_first(std::string_view text);

}  // namespace parse
