// Built-ins for totals, logarithms and angles, and `math`, which gives operators their usual precedence.
#include <cmath>
#include <numbers>

#include "engine/eval/builtins/arithmetic.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/convert.hpp"
#include "engine/eval/evaluator.hpp"

namespace parse {
namespace {

Value sum_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const auto values = arguments[0].items();
  for (const Value& value : values) {
    if (!is_scalar(value.type())) throw_unrelated("add", Value::integer(0), value);
  }
  if (values.empty()) return Value::integer(0);
  Value total = values.front();
  for (const Value& value : values.subspan(1)) total = calculate(Operation::add, total, value);
  total.set(Value::new_line, false);
  return total;
}

Value average_builtin(Runtime& runtime, Arguments arguments) {
  const auto count = static_cast<std::int64_t>(arguments[0].items().size());
  if (count == 0) return Value::none();
  return calculate(Operation::divide, sum_builtin(runtime, arguments), Value::integer(count));
}

Value as_pair_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const auto whole = [](const Value& number) { return convert_to(Type::integer, number).as_integer(); };
  return to_value(Pair{whole(arguments[0]), whole(arguments[1])});
}

Value is_nan_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::logic(std::isnan(as_number(arguments[0])));
}

using RealFunction = double (*)(double);

template <RealFunction function>
Value real_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::floating(function(as_number(arguments[0])));
}

constexpr double radians_per_degree = std::numbers::pi / 180;

// The short names have no /radians, and always work in them.
double angle_unit(Arguments arguments, std::size_t refinement) {
  return arguments.size() <= refinement || arguments[refinement].truthy() ? 1 : radians_per_degree;
}

// No float is exactly pi, so the sine of 180 degrees would otherwise be 1e-16.
double without_noise(double ratio) { return std::abs(ratio) < std::numeric_limits<double>::epsilon() ? 0 : ratio; }

double sine_of(double angle) { return without_noise(std::sin(angle)); }
double cosine_of(double angle) { return without_noise(std::cos(angle)); }
double tangent_of(double angle) {
  if (cosine_of(angle) == 0) return std::copysign(std::numeric_limits<double>::infinity(), std::sin(angle));
  return without_noise(std::tan(angle));
}

template <RealFunction function>
Value ratio_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const double unit = angle_unit(arguments, 1);
  const double angle = as_number(arguments[0]);
  return Value::floating(function(unit == 1 ? angle : std::fmod(angle, 360) * unit));
}

template <RealFunction function>
Value angle_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::floating(function(as_number(arguments[0])) / angle_unit(arguments, 1));
}

Value direction_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::floating(std::atan2(as_number(arguments[0]), as_number(arguments[1])) / angle_unit(arguments, 2));
}

// A copy with parens around each power, from the right, and then around each product, from the left.
Value with_precedence(Activity& activity, const Value& formula) {
  const NestingGuard guard(activity);
  const auto items = formula.items();
  BudgetVector<Value> powers;  // backwards
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    Value term = item->is(Type::paren) ? with_precedence(activity, *item) : *item;
    if (powers.size() >= 2 && is_named(powers.back(), "**")) {
      term = Value::block({term, powers.back(), powers[powers.size() - 2]}, Type::paren);
      powers.resize(powers.size() - 2);
    }
    powers.push_back(std::move(term));
  }
  const auto multiplies = [](const Value& item) {
    return is_named(item, "*") || is_named(item, "/") || is_named(item, "%") || is_named(item, "//");
  };
  BudgetVector<Value> products;
  for (auto item = powers.rbegin(); item != powers.rend(); ++item) {
    Value term = *item;
    if (products.size() >= 2 && multiplies(products.back())) {
      term = Value::block({products[products.size() - 2], products.back(), term}, Type::paren);
      products.resize(products.size() - 2);
    }
    products.push_back(std::move(term));
  }
  return Value::block(std::move(products), Type::paren);
}

Value math_builtin(Runtime& runtime, Arguments arguments) {
  auto [formula, safe] = unpack<2>(arguments);
  const Value code = with_precedence(runtime.activity, formula).as_type(Type::block);
  if (!safe.truthy()) return run_code(runtime, code);
  return runtime.call(runtime.predefined(Symbol::intern("attempt")), {&code, 1});
}

constexpr std::string_view one_number = "value [number!]";
constexpr std::string_view in_degrees = "value [number!] /radians";

constexpr Builtin numeric_table[] = {
    {"sum", "values [any-list!]", pure, sum_builtin},
    {"average", "values [any-list!]", pure, average_builtin},
    {"as-pair", "x [integer! float!] y [integer! float!]", pure, as_pair_builtin},
    {"nan?", one_number, pure, is_nan_builtin},
    {"exp", one_number, pure, real_builtin<std::exp>},
    {"log-e", one_number, pure, real_builtin<std::log>},
    {"log-2", one_number, pure, real_builtin<std::log2>},
    {"log-10", one_number, pure, real_builtin<std::log10>},
    {"sin", one_number, pure, ratio_builtin<sine_of>},
    {"cos", one_number, pure, ratio_builtin<cosine_of>},
    {"tan", one_number, pure, ratio_builtin<tangent_of>},
    {"asin", one_number, pure, angle_builtin<std::asin>},
    {"acos", one_number, pure, angle_builtin<std::acos>},
    {"atan", one_number, pure, angle_builtin<std::atan>},
    {"atan2", "y [number!] x [number!]", pure, direction_builtin},
    {"sine", in_degrees, pure, ratio_builtin<sine_of>},
    {"cosine", in_degrees, pure, ratio_builtin<cosine_of>},
    {"tangent", in_degrees, pure, ratio_builtin<tangent_of>},
    {"arcsine", in_degrees, pure, angle_builtin<std::asin>},
    {"arccosine", in_degrees, pure, angle_builtin<std::acos>},
    {"arctangent", in_degrees, pure, angle_builtin<std::atan>},
    {"arctangent2", "y [number!] x [number!] /radians", pure, direction_builtin},
    {"math", "formula [block! paren!] /safe", runs_data, math_builtin},
};

}  // namespace

std::span<const Builtin> numeric_builtins() { return numeric_table; }

}  // namespace parse
