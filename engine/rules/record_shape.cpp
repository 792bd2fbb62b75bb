#include "engine/rules/record_shape.hpp"

#include <unordered_set>

namespace parse {
namespace {

class ShapeFinder {
 public:
  ShapeFinder(Runtime& runtime, const RuleScan& scan) : runtime_(runtime), scan_(scan) {}

  std::optional<RecordShape> find(const Value& wrapped) {
    RecordShape shape;
    const Value rules = unwrapped(runtime_, wrapped, &shape.names);
    const std::span<const Value> items = rules.items();
    const std::vector<std::size_t> starts = rule_starts(rules);
    const auto collect = std::ranges::find_if(starts, [&](std::size_t start) {
      return keyword_of(items[start]) == Keyword::collect &&
             RuleCursor{&rules.as_block(), rules.index() + start + 1}.take_use(items[start]).argument.is(Type::unset);
    });
    if (collect == starts.end()) return split(rules, shape) ? std::optional(shape) : std::nullopt;

    const std::size_t end = collect + 1 != starts.end() ? collect[1] : items.size();
    const std::span<const Value> before = items.first(*collect);
    const std::span<const Value> after = items.subspan(end);
    // Any other `collect` would add its block to this one's.
    if (!may_precede(before) || collects(before) || collects(after)) return std::nullopt;
    const Value inside = block_of(items.subspan(*collect + 1, end - *collect - 1));
    if (!split(unwrapped(runtime_, inside, &shape.names), shape)) return std::nullopt;
    shape.prologue = block_of(before, std::array{items[*collect], shape.prologue});
    shape.body = block_of(std::array{items[*collect], shape.body}, after);
    return shape;
  }

 private:
  static Value block_of(std::span<const Value> first, std::span<const Value> second = {}) {
    BudgetVector<Value> items(first.begin(), first.end());
    items.insert(items.end(), second.begin(), second.end());
    return Value::block(std::move(items));
  }

  bool collects(std::span<const Value> rules) const {
    return !rules.empty() && RuleScan(runtime_, block_of(rules), false).survey().collects;
  }

  // Empty if the block has alternatives or forms, which cannot be moved to another.
  std::vector<std::size_t> rule_starts(const Value& rules) const {
    const auto is_fixed_in_place = [&](const Value& item) {
      return keyword_of(item) == Keyword::bar || (item.is(Type::word) && runtime_.slot(item).is(Type::syntax));
    };
    std::vector<std::size_t> starts;
    if (scan_.code().may_change(rules) || std::ranges::any_of(rules.items(), is_fixed_in_place)) return starts;
    for (RuleCursor cursor{&rules.as_block(), rules.index()}; !cursor.at_end(); skip_rule(runtime_, cursor, Value()))
      starts.push_back(cursor.index - rules.index());
    return starts;
  }

  // Whether the rules leave those after them in their block as they are.
  bool may_precede(std::span<const Value> rules) const {
    const bool may_count = !rules.empty() && rules.back().is(Type::word) && scan_.is_variable(rules.back());
    return !may_count && std::ranges::none_of(rules, [](const Value& item) {
      const Keyword keyword = keyword_of(item);
      return keyword == Keyword::commit || keyword == Keyword::stop || keyword == Keyword::reject ||
             keyword == Keyword::match_case;
    });
  }

  // How many values a rule is made of, with those that it names.
  std::size_t weight_of(const Value& rule) const {
    std::unordered_set<const HeapObject*> seen;
    std::size_t weight = 0;
    for (std::vector<Value> pending{rule}; !pending.empty();) {
      const Value next = pending.back().is(Type::word) ? runtime_.slot(pending.back()) : pending.back();
      pending.pop_back();
      if (!next.is(Type::block) || !seen.insert(next.heap_object()).second) continue;
      weight += next.items().size();
      pending.insert(pending.end(), next.items().begin(), next.items().end());
    }
    return weight;
  }

  // Of several loops, the one with the largest rule is taken to be over the records.
  bool split(const Value& rules, RecordShape& shape) const {
    const std::span<const Value> items = rules.items();
    const std::vector<std::size_t> starts = rule_starts(rules);
    std::size_t heaviest = 0;
    for (auto start = starts.begin(); start != starts.end(); ++start) {
      const Keyword keyword = keyword_of(items[*start]);
      if ((keyword != Keyword::any && keyword != Keyword::some) || !may_precede(items.first(*start))) continue;
      const std::size_t end = start + 1 != starts.end() ? start[1] : items.size();
      const std::size_t weight = weight_of(block_of(items.subspan(*start + 1, end - *start - 1)));
      if (weight <= heaviest) continue;
      heaviest = weight;
      shape.prologue = block_of(items.first(*start));
      shape.body = shape.loop = block_of(items.subspan(*start));
    }
    return heaviest > 0;
  }

  Runtime& runtime_;
  const RuleScan& scan_;
};

}  // namespace

std::optional<RecordShape> find_record_shape(Runtime& runtime, const Value& rules, const RuleScan& scan) {
  try {
    return ShapeFinder(runtime, scan).find(rules);
  } catch (const Error&) {
    return std::nullopt;  // a malformed rule is an error only when it is reached
  }
}

}  // namespace parse
