#include "engine/query/operators.hpp"

#include "engine/code/calls.hpp"
#include "engine/eval/convert_scalar.hpp"
#include "engine/query/comparison.hpp"
#include "engine/query/parts.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"
#include "engine/value/scalars.hpp"

namespace parse::query {
namespace {

bool takes_numbers(Typeset types) { return types.contains(Type::integer) || types.contains(Type::floating); }

Value for_arithmetic(const Number& number) {
  if (number.form() != Number::Form::long_integer) return number.value();
  throw Error(
      ErrorKind::math, "overflow",
      "overflow: " + describe(number.value()) + " is beyond the range of integer!; to float! gives the nearest float");
}

// A built-in that also takes none, and text in place of a number.
class LenientCall {
 public:
  explicit LenientCall(const Routine& original)
      : parameters_(original.parameters), body_(original.builtin), name_(Symbol::intern(original.name)) {
    const std::string_view name = original.name;
    if (name == "min" || name == "max") special_ = Special::extreme;
    if (name == "to") special_ = Special::conversion;
    if (name == "to-integer" || name == "to-float" || name == "to-date") special_ = Special::to_scalar;
  }

  Value operator()(Runtime& runtime, Arguments arguments) const {
    if (special_ != Special::none && !settle_special(arguments)) return Value::none();
    bool is_used = true;
    for (std::size_t slot = 0; slot < parameters_.size(); ++slot) {
      if (parameters_[slot].kind == Parameter::Kind::refinement) {
        is_used = arguments[slot].truthy();
      } else if (is_used && !parameters_[slot].types.contains(arguments[slot].type())) {
        if (is_missing(arguments[slot])) return Value::none();
        convert(parameters_[slot], arguments[slot]);
      }
    }
    return body_(runtime, arguments);
  }

 private:
  enum class Special : std::uint8_t { none, extreme, conversion, to_scalar };

  void convert(const Parameter& parameter, Value& argument) const {
    if (has_text(argument.type())) {
      const std::optional<Number> number = number_in(argument);
      if (!number) throw NotNumber(argument);
      argument = for_arithmetic(*number);
    }
    if (!parameter.types.contains(argument.type())) throw_wrong_type({name_, {}}, parameter, argument);
  }

  // These take text as it is. Gives false if something is missing.
  bool settle_special(Arguments arguments) const {
    if (special_ == Special::to_scalar) return !is_missing(arguments[0]);
    if (special_ == Special::conversion) {
      const Type type = arguments[0].is(Type::datatype) ? arguments[0].as_datatype() : arguments[0].type();
      return type < Type::integer || type > Type::date || !is_missing(arguments[1]);
    }
    const std::optional<Number> left = number_in(arguments[0]);
    const std::optional<Number> right = number_in(arguments[1]);
    // Both become the one that wins, so that no digit is lost.
    if (left && right)
      std::ranges::fill(arguments, (std::is_lt(*left <=> *right) == (name_.name() == "max") ? right : left)->value());
    return !is_missing(arguments[0]) && !is_missing(arguments[1]);
  }

  std::vector<Parameter> parameters_;
  Value (*body_)(Runtime&, Arguments);
  Symbol name_;
  Special special_ = Special::none;
};

class Infix : public code::Closure {
 public:
  explicit Infix(code::CallParts parts) : operands_(std::move(parts.arguments)), location_(parts.site.location) {
    for (std::size_t side = 0; side < captures_.size(); ++side)
      captures_[side] = dynamic_cast<const code::CapturedValue*>(operands_[side].get());
  }

 protected:
  // Null unless the operand is a field that is still a view.
  const std::string_view* view(code::Frame& frame, std::size_t side) const {
    return captures_[side] != nullptr ? frame.captures.view(captures_[side]->number()) : nullptr;
  }
  bool short_integer(code::Frame& frame, std::size_t side, std::int64_t& result) const {
    const std::string_view* text = view(frame, side);
    return text != nullptr ? read_short_digits(*text, result) : operands_[side]->integer(frame, result);
  }
  bool plain_text(code::Frame& frame, std::size_t side, std::string_view& result) const {
    return (captures_[side] == nullptr || view(frame, side) != nullptr) && operands_[side]->string(frame, result);
  }
  Value operand(code::Frame& frame, std::size_t side) const { return operands_[side]->value(frame); }
  SourceLocation location() const { return location_; }

 private:
  std::vector<code::Owned> operands_;
  std::array<const code::CapturedValue*, 2> captures_{};
  SourceLocation location_;
};

class InfixComparison final : public Infix {
 public:
  InfixComparison(code::CallParts parts, Comparison comparison, Oddities& oddities)
      : Infix(std::move(parts)), comparison_(comparison), oddities_(oddities) {}

  Value value(code::Frame& frame) const override { return Value::logic(holds(frame)); }
  bool holds(code::Frame& frame) const override {
    if (comparison_.takes_text()) {
      if (std::string_view left, right; plain_text(frame, 0, left) && plain_text(frame, 1, right))
        return comparison_.holds(left, right);
    } else if (std::int64_t left = 0, right = 0; short_integer(frame, 0, left) && short_integer(frame, 1, right)) {
      return comparison_.holds(left, right);
    }
    return holds_for_cells(frame);
  }

 private:
  [[gnu::noinline]] bool holds_for_cells(code::Frame& frame) const {
    Cell left = cell(frame, 0);
    Cell right = cell(frame, 1);
    // Only now, since the second operand may have changed a string of the first.
    for (Cell* each : {&left, &right}) {
      if (!is_view(*each) && has_text(each->value.type())) *each = holding_cell(std::move(each->value));
    }
    frame.runtime.activity.where = location();
    return comparison_.holds(left, right, oddities_);
  }

  Cell cell(code::Frame& frame, std::size_t side) const {
    const std::string_view* text = view(frame, side);
    return text != nullptr ? text_cell(*text) : value_cell(operand(frame, side));
  }

  Comparison comparison_;
  Oddities& oddities_;
};

class InfixCalculation final : public Infix {
 public:
  InfixCalculation(code::CallParts parts, LenientCall call) : Infix(std::move(parts)), call_(std::move(call)) {}

  Value value(code::Frame& frame) const override {
    std::array<Value, 2> operands{number(frame, 0), number(frame, 1)};
    frame.runtime.activity.where = location();
    return call_(frame.runtime, operands);
  }

 private:
  Value number(code::Frame& frame, std::size_t side) const {
    const std::string_view* text = view(frame, side);
    const std::optional<Number> spelled = text != nullptr ? read_number(*text) : std::nullopt;
    return spelled ? for_arithmetic(*spelled) : operand(frame, side);
  }

  LenientCall call_;
};

}  // namespace

bool is_comparison(const Value& function) {
  return as_routine(function).builtin != nullptr && Comparison::named(as_routine(function).name, false);
}

Value Operators::in_query(const Value& function, bool has_literal_text) {
  const Routine& original = as_routine(function);
  const code::Intrinsic intrinsic = code::traits_of(function).intrinsic;
  if (original.builtin == nullptr || code::first_body(intrinsic) < original.arity) return function;
  const auto twin = make_ref<Routine>(original.specification_block());
  twin->imitate(original, std::identity());
  twin->builtin = nullptr;
  code::CallMaker maker;
  if (const std::optional<Comparison> comparison = Comparison::named(original.name, has_literal_text)) {
    twin->native = [this, test = *comparison](Runtime& /*runtime*/, Arguments given) {
      return Value::logic(test.holds(cell_of(given[0]), cell_of(given[1]), oddities_));
    };
    maker = [this, test = *comparison](code::CallParts parts) {
      return std::make_unique<InfixComparison>(std::move(parts), test, oddities_);
    };
  } else {
    const LenientCall call(original);
    for (Parameter& parameter : twin->parameters) {
      parameter.types = parameter.types | Typeset::of(Type::none);
      if (takes_numbers(parameter.types)) parameter.types = parameter.types | Typeset::of(Type::string);
    }
    twin->native = call;
    if (function.is(Type::op) && !original.parameters[0].types.contains(Type::string))
      maker = [call](code::CallParts parts) { return std::make_unique<InfixCalculation>(std::move(parts), call); };
  }
  makers_[twin.get()] = std::move(maker);
  return Value::holding(function.type(), *twin);
}

code::CallMaker Operators::maker_of(const Value& function) const {
  const auto found = makers_.find(function.heap_object());
  return found != makers_.end() ? found->second : nullptr;
}

}  // namespace parse::query
