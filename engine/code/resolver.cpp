// The reader follows the evaluator step by step, but builds where that runs. It gives up on whatever would be an error
// or depends on values, so that the evaluator stays the one place that knows those cases.
#include "engine/code/resolver.hpp"

#include <algorithm>

#include "engine/value/block.hpp"

namespace parse::code {

class Resolver::Reader {
 public:
  explicit Reader(Resolver& resolver) : resolver_(resolver), runtime_(resolver.runtime_) {}

  // Reads expressions until one cannot be resolved, and gives the index at which that begins.
  std::size_t read(const Value& block, Expressions& into) {
    if (resolver_.scan_.may_change_code(block)) return block.index();
    Cursor cursor{block.as_block().items, block.index()};
    while (!cursor.done()) {
      const std::size_t start = cursor.index;
      std::optional<Expression> next = expression(cursor);
      if (!next) return start;
      into.push_back(*std::move(next));
    }
    return cursor.index;
  }

  std::optional<Expressions> read_all(const Value& block) {
    Expressions items;
    const Override depth(depth_, depth_ + 1);
    if (depth_ > deepest || read(block, items) < block.as_block().items.size()) return std::nullopt;
    return items;
  }

  std::vector<Value> doubtful_words;

 private:
  using Result = std::optional<Expression>;

  // Less than the nesting at which the evaluator first tests its limits.
  static constexpr std::size_t deepest = 14;
  static constexpr std::size_t longest_chain = 64;

  struct Cursor {
    std::span<const Value> items;
    std::size_t index;

    bool done() const { return index >= items.size(); }
    const Value& peek() const { return items[index]; }
    const Value& take() { return items[index++]; }
  };

  bool passes_functions() const { return resolver_.scan_.findings().passes_functions || resolver_.scan_.is_opaque(); }

  // Unset unless the word always holds the same function.
  Value function_of(const Value& word) {
    if (!word.is(Type::word) || resolver_.is_variable_(word)) return {};
    const Value& held = runtime_.slot(word);
    return is_any_function(held.type()) ? held : Value();
  }

  Result expression(Cursor& cursor) {
    const Override depth(depth_, depth_ + 1);
    if (depth_ > deepest) return std::nullopt;
    Result left = operand(cursor);
    for (std::size_t chain = 0; left && !cursor.done(); ++chain) {
      const Value function = function_of(cursor.peek());
      if (!function.is(Type::op)) break;
      const Value& word = cursor.take();
      const bool evaluates_right = as_routine(function).parameters[1].kind == Parameter::Kind::evaluated;
      if (cursor.done() || !evaluates_right || chain == longest_chain) return std::nullopt;
      Call call{
          function, {word.symbol(), word.location()}, {}, {{0, word.location()}, {1, cursor.peek().location()}}, {}};
      Result right = operand(cursor);
      if (!right) return std::nullopt;
      call.arguments.push_back(*std::move(left));
      call.arguments.push_back(*std::move(right));
      left = finished(std::move(call));
    }
    // A word that follows could be an operator, which only the test of doubtful words rules out.
    if (left && !cursor.done() && cursor.peek().is(Type::word) && function_of(cursor.peek()).is(Type::unset) &&
        !variable(cursor.peek())) {
      return std::nullopt;
    }
    return left;
  }

  Result operand(Cursor& cursor) {
    if (cursor.done()) return std::nullopt;
    Value item = cursor.take();
    item.set(Value::new_line, false);
    switch (item.type()) {
      case Type::word: {
        const Value function = function_of(item);
        if (function.is(Type::unset)) return variable(item);
        return function.is(Type::op) ? std::nullopt : call(function, {item.symbol(), item.location()}, {}, cursor);
      }
      case Type::get_word: return runtime_.slot(item).has(Value::added) ? std::nullopt : variable(item);
      case Type::lit_word: return Literal{item.as_type(Type::word)};
      case Type::lit_path: return Literal{item.as_type(Type::path)};
      case Type::set_word:
      case Type::set_path: return assignment(item, cursor);
      case Type::path: return path(item, cursor);
      case Type::paren: {
        std::optional<Expressions> items = read_all(item);
        return items ? Result(Group{*std::move(items)}) : std::nullopt;
      }
      case Type::issue:  // may be a stray directive
      case Type::get_path:
      case Type::native:
      case Type::function: return std::nullopt;
      default: return Literal{std::move(item)};
    }
  }

  Result variable(const Value& word) {
    const Value& held = runtime_.slot(word);
    if (held.is(Type::syntax) || (passes_functions() && may_have_assigned_)) return std::nullopt;
    if (held.is(Type::datatype) && word.is(Type::word) && !resolver_.is_variable_(word)) return Literal{held};
    if (passes_functions() || is_active(held)) doubtful_words.push_back(word);
    return Variable{word};
  }

  bool read_selectors(const Value& path, Expressions& into) {
    const std::span<const Value> steps = path.items();
    if (steps.size() < 2 || !steps[0].is(Type::word) || !function_of(steps[0]).is(Type::unset) || !variable(steps[0]) ||
        resolver_.scan_.may_change_code(path)) {
      return false;
    }
    return std::ranges::all_of(steps.subspan(1), [&](const Value& step) {
      if (!step.is(Type::get_word) && !step.is(Type::paren)) return true;
      Cursor cursor{{&step, 1}, 0};
      Result selector = operand(cursor);
      if (!selector) return false;
      into.push_back(*std::move(selector));
      return true;
    });
  }

  Result assignment(const Value& target, Cursor& cursor) {
    Result value = expression(cursor);
    if (!value) return std::nullopt;
    Assignment assignment{target, {}};
    assignment.operands.push_back(*std::move(value));
    if (target.is(Type::set_path) && !read_selectors(target, assignment.operands)) return std::nullopt;
    may_have_assigned_ = true;
    return assignment;
  }

  Result path(const Value& path, Cursor& cursor) {
    const std::span<const Value> steps = path.items();
    const Value function = steps.empty() ? Value() : function_of(steps[0]);
    if (!function.is(Type::unset) && !function.is(Type::op) && !resolver_.scan_.may_change_code(path))
      return call(function, {steps[0].symbol(), path.location()}, steps.subspan(1), cursor);
    Path into_data{path, {}};
    return !passes_functions() && read_selectors(path, into_data.selectors) ? Result(std::move(into_data))
                                                                            : std::nullopt;
  }

  Result call(const Value& function, CallSite site, std::span<const Value> refinements, Cursor& cursor) {
    const Routine& routine = as_routine(function);
    Call call{function, site, {}, {}, {}};
    if (!read_arguments(call, 0, cursor)) return std::nullopt;
    for (const Value& refinement : refinements) {
      const auto slot = refinement.is(Type::word) ? routine.find_refinement(refinement.symbol()) : std::nullopt;
      if (!slot || !read_arguments(call, *slot + 1, cursor)) return std::nullopt;
      call.refinements.push_back(*slot);
    }
    return finished(std::move(call));
  }

  bool read_arguments(Call& call, std::size_t first, Cursor& cursor) {
    const Routine& routine = as_routine(call.function);
    for (std::size_t slot = first; slot < routine.arguments_end(first); ++slot) {
      if (cursor.done()) return false;
      call.places.push_back({slot, cursor.peek().location()});
      Result argument =
          routine.parameters[slot].kind == Parameter::Kind::evaluated ? expression(cursor) : quoted(cursor);
      if (!argument) return false;
      call.arguments.push_back(*std::move(argument));
    }
    return true;
  }

  static Result quoted(Cursor& cursor) {
    Value item = cursor.take();
    if (item.is(Type::paren) || item.is(Type::get_word) || item.is(Type::get_path)) return std::nullopt;
    item.set(Value::new_line, false);
    return Literal{std::move(item)};
  }

  // Looks into the blocks that the function runs. One that cannot be resolved stays a literal.
  Expression finished(Call call) {
    const Routine& routine = as_routine(call.function);
    const Intrinsic intrinsic = traits_of(call.function).intrinsic;
    const bool repeats = intrinsic == Intrinsic::loop || intrinsic == Intrinsic::each;
    may_have_assigned_ = may_have_assigned_ || repeats;
    for (std::size_t number = first_body(intrinsic); number < call.arguments.size(); ++number) {
      const bool has_cases = intrinsic == Intrinsic::case_of || (intrinsic == Intrinsic::switch_of && number == 1);
      has_cases ? open_cases(call.arguments[number], intrinsic) : open(call.arguments[number]);
    }
    const bool has_literal_block =
        std::ranges::any_of(call.arguments, [](const Expression& argument) { return block_in(argument) != nullptr; });
    const bool runs_unseen =
        effects_of(call.function).runs_data && (intrinsic == Intrinsic::other || has_literal_block);
    may_have_assigned_ = may_have_assigned_ || routine.context || runs_unseen || effects_of(call.function).sets_words ||
                         traits_of(call.function).runs_any_value;
    return call;
  }

  static const Value* block_in(const Expression& argument) {
    const auto* literal = argument.as<Literal>();
    return literal != nullptr && literal->value.is(Type::block) ? &literal->value : nullptr;
  }

  void open(Expression& argument) {
    const Value* block = block_in(argument);
    if (block == nullptr) return;
    if (std::optional<Expressions> items = read_all(*block)) argument = Body{*block, *std::move(items)};
  }

  // The conditions of `case` are evaluated, and the keys of `switch` are not. Both have blocks that run among them.
  void open_cases(Expression& argument, Intrinsic intrinsic) {
    const Value* block = block_in(argument);
    if (block == nullptr || resolver_.scan_.may_change_code(*block)) return;
    std::optional<Expressions> items = intrinsic == Intrinsic::case_of ? read_all(*block) : Expressions();
    if (!items) return;
    for (const Value& item : intrinsic == Intrinsic::switch_of ? block->items() : std::span<const Value>()) {
      if (item.is(Type::block)) items->emplace_back(Literal{item});
    }
    for (Expression& item : *items) open(item);
    argument = Body{*block, *std::move(items)};
  }

  Resolver& resolver_;
  Runtime& runtime_;
  std::size_t depth_ = 0;
  // Since the paren began, when its doubtful words were tested.
  bool may_have_assigned_ = false;
};

// Where code as a whole is opaque, so is each paren that runs or sets what it is handed.
bool Resolver::is_opaque(const Value& paren) const {
  if (!scan_.is_opaque()) return false;
  CodeScan alone(runtime_);
  alone.add(paren);
  const CodeScan::Findings& found = alone.findings();
  return found.hides_code || found.runs_any_value || found.sets_any_word;
}

const Paren& Resolver::paren(const Value& source) {
  const auto [entry, added] = parens_.try_emplace({source.heap_object(), source.index()});
  Paren& paren = entry->second;
  if (!added) return paren;
  paren.source = source;
  paren.is_opaque = is_opaque(source);
  Reader reader(*this);
  const std::size_t end = paren.is_opaque ? source.index() : reader.read(source, paren.code.items);
  if (end < source.as_block().items.size() || scan_.may_change_code(source))
    paren.code.items.emplace_back(Unresolved{source.at(end)});
  paren.doubtful_words = std::move(reader.doubtful_words);
  return paren;
}

const Group* Resolver::body_of_function(const Value& function) {
  const auto [entry, added] = functions_.try_emplace(function.heap_object());
  std::optional<Group>& body = entry->second;
  if (added) {
    Reader reader(*this);
    std::optional<Expressions> items = reader.read_all(body_of(function));
    if (items && reader.doubtful_words.empty()) body = Group{*std::move(items)};
  }
  return body ? &*body : nullptr;
}

const Expression* addend_in(const Assignment& assignment) {
  const Call* sum = assignment.target.is(Type::set_word) ? assignment.operands.front().as<Call>() : nullptr;
  if (sum == nullptr || traits_of(sum->function).intrinsic != Intrinsic::add || !sum->refinements.empty())
    return nullptr;
  const Variable* first = sum->arguments[0].as<Variable>();
  return first != nullptr && WordKey(first->word) == WordKey(assignment.target) ? &sum->arguments[1] : nullptr;
}

}  // namespace parse::code
