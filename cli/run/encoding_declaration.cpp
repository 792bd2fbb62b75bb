// Runs the rule as a small match of its own.
#include "cli/run/encoding_declaration.hpp"

#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"

namespace parse::cli {
namespace {

class FirstKept final : public Sink {
 public:
  void row(const Row& row) override {
    if (text.empty()) text = form(value_of(row));
  }

  std::string text;
};

Value collecting_at_start(const Value& rule) {
  const auto word = [](std::string_view name) { return Value::word(Symbol::intern(name)); };
  return Value::block({word("collect"), Value::block({rule, word("to"), word("end")})});
}

std::string first_kept(Plan& plan, std::string_view head) {
  FirstKept kept;
  return Matcher(plan).run({.bytes = head, .owner = nullptr}, kept).matches > 0 ? kept.text : std::string();
}

}  // namespace

EncodingDeclaration::EncodingDeclaration(Runtime& runtime, const Value& rule)
    : plan_(runtime, collecting_at_start(rule),
            {.product = Product::collect, .exact_case = true, .part = std::nullopt, .warms_up = true}) {}

std::string EncodingDeclaration::find(std::string_view head) {
  if (!shared_) return first_kept(plan_, head);
  Runtime runtime;
  Plan copy(runtime, *shared_);
  return first_kept(copy, head);
}

}  // namespace parse::cli
