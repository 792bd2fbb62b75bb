// Expression trees to closures.
#include <functional>

#include "engine/code/calls.hpp"
#include "engine/code/resolver.hpp"

namespace parse::code {
namespace {

struct Add {
  bool operator()(std::int64_t left, std::int64_t right, std::int64_t& result) const {
    return __builtin_add_overflow(left, right, &result);
  }
};
struct Subtract {
  bool operator()(std::int64_t left, std::int64_t right, std::int64_t& result) const {
    return __builtin_sub_overflow(left, right, &result);
  }
};
struct Multiply {
  bool operator()(std::int64_t left, std::int64_t right, std::int64_t& result) const {
    return __builtin_mul_overflow(left, right, &result);
  }
};

template <typename Kind, typename... Parts>
Owned make(Parts&&... parts) {
  return std::make_unique<Kind>(std::forward<Parts>(parts)...);
}

bool is_refined_only_by(const Call& call, std::string_view name) {
  return call.refinements.size() == 1 &&
         as_routine(call.function).parameters[call.refinements[0]].symbol.name() == name;
}

bool is_literal_string(const Expression& expression) {
  const auto* literal = expression.as<Literal>();
  return literal != nullptr && literal->value.is(Type::string);
}

class Compiler {
 public:
  Compiler(std::span<const Value> captures, Constants& constants, const OwnCalls& own_calls)
      : captures_(captures), constants_(constants), own_calls_(own_calls) {}

  Owned operator()(const Literal& literal) { return make<ConstantValue>(constants_.add(literal.value)); }
  Owned operator()(const Body& body) { return make<ConstantValue>(constants_.add(body.block)); }
  Owned operator()(const Group& group) { return sequence(group.items); }
  Owned operator()(const Path& path) { return path_access(path.path, path.selectors, nullptr); }

  Owned operator()(const Unresolved& unresolved) {
    is_plain = false;
    return make<Evaluated>(constants_.add(unresolved.rest));
  }

  Owned operator()(const Variable& variable) {
    const Constant word = constants_.add(variable.word);
    const std::optional<std::size_t> capture = capture_of(variable.word);
    return capture ? make<CapturedValue>(word, *capture) : make<WordValue>(word);
  }

  Owned operator()(const Assignment& assignment) {
    Owned value = closure(assignment.operands.front());
    if (assignment.target.is(Type::set_path))
      return path_access(assignment.target, std::span(assignment.operands).subspan(1), std::move(value));
    const auto* sum = addend_in(assignment) != nullptr ? dynamic_cast<const Arithmetic<Add>*>(value.get()) : nullptr;
    if (sum != nullptr && !capture_of(assignment.target))
      return make<Increase>(constants_.add(assignment.target), std::move(value), sum->argument(1));
    return make<WordAssignment>(constants_.add(assignment.target), capture_of(assignment.target), std::move(value));
  }

  Owned operator()(const Call& call) {
    if (const CallMaker maker = own_calls_ ? own_calls_(call.function) : nullptr) return maker(parts_of(call));
    const Intrinsic intrinsic = traits_of(call.function).intrinsic;
    if (intrinsic == Intrinsic::take && is_refined_only_by(call, "last")) return make<Pop>(parts_of(call));
    if (intrinsic == Intrinsic::replace && is_refined_only_by(call, "all") &&
        call.arguments[0].as<Variable>() != nullptr && is_literal_string(call.arguments[1]) &&
        is_literal_string(call.arguments[2]))
      return make<ReplaceAll>(parts_of(call, false));
    const bool exact_case =
        (intrinsic == Intrinsic::select || intrinsic == Intrinsic::put) && is_refined_only_by(call, "case");
    if (!call.refinements.empty() && !exact_case) return make<FunctionCall>(parts_of(call));
    const Body* body = call.arguments.empty() ? nullptr : call.arguments.back().as<Body>();
    switch (intrinsic) {
      case Intrinsic::when:
      case Intrinsic::unless:
      case Intrinsic::either:
        if (body == nullptr || call.arguments[1].as<Body>() == nullptr) break;
        return branch(call, intrinsic);
      case Intrinsic::any:
        if (body == nullptr) break;
        return make<ShortCircuit<true>>(closures(body->items));
      case Intrinsic::all:
        if (body == nullptr) break;
        return make<ShortCircuit<false>>(closures(body->items));
      case Intrinsic::rejoin:
        if (body == nullptr) break;
        return make<Joined>(Joined::How::rejoin, call.site, closures(body->items));
      case Intrinsic::print: {
        if (body == nullptr) break;
        CallParts parts{constants_.add(call.function), call.site, {}, call.places, {}, false};
        parts.arguments.push_back(make<Joined>(Joined::How::with_spaces, call.site, closures(body->items)));
        return make<FunctionCall>(std::move(parts));
      }
      case Intrinsic::to:
        if (call.arguments[0].as<Literal>() == nullptr ||
            !identical(call.arguments[0].as<Literal>()->value, Value::datatype(Type::integer))) {
          break;
        }
        return make<ToInteger>(parts_of(call));
      case Intrinsic::select: return make<Select>(parts_of(call), exact_case);
      case Intrinsic::put: return make<Put>(parts_of(call), exact_case);
      case Intrinsic::append: return make<Push>(parts_of(call));
      case Intrinsic::clear: return make<Clear>(parts_of(call));
      case Intrinsic::negation: return make<Negation>(closure(call.arguments[0]));
      case Intrinsic::to_integer: return make<ToInteger>(parts_of(call));
      case Intrinsic::add: return make<Arithmetic<Add>>(parts_of(call));
      case Intrinsic::subtract: return make<Arithmetic<Subtract>>(parts_of(call));
      case Intrinsic::multiply: return make<Arithmetic<Multiply>>(parts_of(call));
      case Intrinsic::less: return make<Comparison<std::less<>>>(parts_of(call));
      case Intrinsic::at_most: return make<Comparison<std::less_equal<>>>(parts_of(call));
      case Intrinsic::greater: return make<Comparison<std::greater<>>>(parts_of(call));
      case Intrinsic::at_least: return make<Comparison<std::greater_equal<>>>(parts_of(call));
      case Intrinsic::equal: return make<Comparison<std::equal_to<>>>(parts_of(call));
      case Intrinsic::unequal: return make<Comparison<std::not_equal_to<>>>(parts_of(call));
      default: break;  // the general call serves any built-in
    }
    return make<FunctionCall>(parts_of(call));
  }

  bool is_plain = true;
  bool changes_series = false;

 private:
  Owned closure(const Expression& expression) { return expression.visit(*this); }

  std::vector<Owned> closures(const Expressions& expressions) {
    std::vector<Owned> made;
    made.reserve(expressions.size());
    for (const Expression& expression : expressions) made.push_back(closure(expression));
    return made;
  }

  Owned sequence(const Expressions& items) {
    return items.size() == 1 ? closure(items.front()) : make<Sequence>(closures(items));
  }

  std::optional<std::size_t> capture_of(const Value& word) const {
    return is_among(word, captures_) ? std::optional(position_among(word, captures_)) : std::nullopt;
  }

  Owned path_access(const Value& path, std::span<const Expression> selectors, Owned assigned) {
    const bool only_words =
        std::ranges::all_of(selectors, [](const Expression& step) { return step.as<Variable>() != nullptr; });
    is_plain = is_plain && only_words;
    changes_series = changes_series || assigned != nullptr;
    std::vector<std::size_t> named;
    for (const Value& step : path.items()) {
      if (const auto capture = is_any_word(step.type()) ? capture_of(step) : std::nullopt) named.push_back(*capture);
    }
    if (only_words && path.items().size() == 2 && selectors.size() == 1) {
      return make<KeyedPath>(constants_.add(path), std::move(named), std::move(assigned),
                             (*this)(Variable{path.items()[0]}), closure(selectors[0]));
    }
    return make<PathAccess>(constants_.add(path), only_words ? std::optional(named) : std::nullopt,
                            std::move(assigned));
  }

  Owned branch(const Call& call, Intrinsic intrinsic) {
    Owned condition = closure(call.arguments[0]);
    Owned first = sequence(call.arguments[1].as<Body>()->items);
    if (intrinsic == Intrinsic::unless) return make<Branch>(std::move(condition), nullptr, std::move(first));
    Owned second = intrinsic == Intrinsic::either ? sequence(call.arguments[2].as<Body>()->items) : nullptr;
    return make<Branch>(std::move(condition), std::move(first), std::move(second));
  }

  CallParts parts_of(const Call& call, bool may_run_code = true) {
    const Effects effects = call.effects();
    const bool runs_code =
        may_run_code && (as_routine(call.function).context || effects.runs_data || effects.sets_words);
    is_plain = is_plain && !runs_code;
    changes_series = changes_series || effects.changes_series;
    return {
        constants_.add(call.function), call.site, closures(call.arguments), call.places, call.refinements, runs_code};
  }

  std::span<const Value> captures_;
  Constants& constants_;
  const OwnCalls& own_calls_;
};

}  // namespace

CompiledParen compile(const Paren& paren, std::span<const Value> captures, Constants& constants,
                      const OwnCalls& own_calls) {
  Compiler compiler(captures, constants, own_calls);
  CompiledParen compiled{compiler(paren.code), constants.add(paren.source), paren.source.location(), {}};
  for (const Value& word : paren.doubtful_words) compiled.doubtful_words.push_back(constants.add(word));
  compiled.reaches_far = !compiler.is_plain || compiler.changes_series;
  compiled.is_plain = compiler.is_plain && compiled.doubtful_words.empty();
  return compiled;
}

}  // namespace parse::code
