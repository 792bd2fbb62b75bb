// The one exception for anything that rules, code or input can do wrong. `try` turns it into an error! value.
#pragma once

#include <stdexcept>
#include <string>

#include "engine/value/source.hpp"

namespace parse {

// Red's families of errors, and `limit` for depth and memory.
enum class ErrorKind { syntax, script, math, access, user, limit };

class Error : public std::runtime_error {
 public:
  // `id` is a literal that names the fault as Red would, such as "zero-divide". The message is one line.
  Error(ErrorKind kind, const char* id, const std::string& message, SourceLocation location = {})
      : std::runtime_error(message), kind_(kind), id_(id), location_(location) {}

  ErrorKind kind() const { return kind_; }
  const char* id() const { return id_; }
  SourceLocation location() const { return location_; }

  // The innermost location wins, so each level that an error passes may offer its own.
  void locate(SourceLocation location) {
    if (!location_ && !is_outside_source_) location_ = location;
  }
  // For a fault that is not of the rules or code through which it passes.
  void place_outside_source() { is_outside_source_ = true; }

 private:
  ErrorKind kind_;
  const char* id_;
  SourceLocation location_;
  bool is_outside_source_ = false;
};

}  // namespace parse
