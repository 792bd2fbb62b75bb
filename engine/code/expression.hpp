// Code as a tree, with each call's arguments found. It is what the analysis of records and the closures are made from.
#pragma once

#include <variant>
#include <vector>

#include "engine/code/builtin_traits.hpp"
#include "engine/eval/routine.hpp"

namespace parse::code {

struct Expression;
using Expressions = std::vector<Expression>;

struct Literal {
  Value value;
};

// A word that holds no function, or a get-word.
struct Variable {
  Value word;
};

// A path into data. `selectors` are those of its steps that are evaluated.
struct Path {
  Value path;
  Expressions selectors;
};

// The operands are the value, and then for a set-path its evaluated steps.
struct Assignment {
  Value target;
  Expressions operands;
};

struct Call {
  struct Place {
    std::size_t slot;  // among the function's parameters
    SourceLocation location;
  };

  Effects effects() const { return refinements.empty() ? plain_effects_of(function) : effects_of(function); }

  Value function;
  CallSite site;
  Expressions arguments;  // in the order in which they are evaluated
  std::vector<Place> places;
  std::vector<std::size_t> refinements;  // the slots of those that are used
};

// A paren, which gives its last value.
struct Group {
  Expressions items;
};

// A literal block that the function which takes it runs.
struct Body {
  Value block;
  Expressions items;
};

// The rest of a paren, which only the evaluator can read.
struct Unresolved {
  Value rest;
};

struct Expression : std::variant<Literal, Variable, Path, Assignment, Call, Group, Body, Unresolved> {
  using variant::variant;

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(this);
  }
  template <typename Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), static_cast<const variant&>(*this));
  }
};

// A paren of the rules.
struct Paren {
  Value source;
  Group code;
  // Words that were read as variables, but may hold a function. If one does, the evaluator runs the paren.
  std::vector<Value> doubtful_words;
  bool is_opaque = false;  // it could change anything, the rules included
};

}  // namespace parse::code
