#include "engine/eval/snapshot.hpp"

#include <unordered_map>

#include "engine/eval/environment.hpp"
#include "engine/eval/form_reader.hpp"
#include "engine/eval/routine.hpp"
#include "engine/value/block.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/map.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

// Each object is first made empty, and filled later from a list, so that depth costs no stack.
class Cloner {
 public:
  std::vector<Value> clone_all(std::span<const Value> values) {
    std::vector<Value> clones;
    clones.reserve(values.size());
    for (const Value& value : values) clones.push_back(clone(value));
    while (!unfilled_.empty()) {
      const auto [original, empty] = std::move(unfilled_.back());
      unfilled_.pop_back();
      fill(original, empty);
    }
    return clones;
  }

  std::vector<Ref<Container>> containers() const {
    std::vector<Ref<Container>> all;
    for (const auto& [original, made] : made_) {
      if (Container* container = made.heap_object()->as_container()) all.emplace_back(container);
    }
    return all;
  }

 private:
  Value clone(const Value& value) {
    if (value.heap_object() == nullptr) return value;
    auto known = made_.find(value.heap_object());
    if (known == made_.end()) {
      known = made_.emplace(value.heap_object(), start(value)).first;
      unfilled_.emplace_back(value, known->second);
    }
    return value.with_object(*known->second.heap_object());
  }

  static Value start(const Value& value) {
    const Type type = value.type();
    if (has_text(type)) return Value::string(value.text().from(0));
    if (is_any_block(type)) return Value::block();
    if (is_any_function(type)) return Value::holding(Type::function, *make_ref<Routine>(Value::block()));
    if (type == Type::bitset) return Value::bitset(value.as_char_set());
    if (type == Type::map) return make_map();
    if (type == Type::syntax) return Value::holding(type, *make_ref<SyntaxDefinition>(Syntax()));
    return Value::holding(Type::object, *make_ref<Context>());
  }

  void fill(const Value& original, const Value& empty) {
    if (empty.is(Type::block)) {
      for (const Value& item : original.as_block().items) empty.as_block().items.push_back(clone(item));
    } else if (empty.is(Type::function)) {
      as_routine(empty).imitate(as_routine(original), [this](const Value& part) { return clone(part); });
    } else if (empty.is(Type::map)) {
      as_map(original).for_each(
          [&](const Value& key, const Value& value) { as_map(empty).put(key, clone(value), true); });
    } else if (empty.is(Type::object)) {
      empty.context()->symbols = original.context()->symbols;
      for (const Value& value : original.context()->values) empty.context()->values.push_back(clone(value));
    }
  }

  std::unordered_map<const HeapObject*, Value> made_;
  std::vector<std::pair<Value, Value>> unfilled_;
};

}  // namespace

FrozenValues::FrozenValues(std::span<const Value> values) {
  Cloner cloner;
  values_ = cloner.clone_all(values);
  containers_ = cloner.containers();
  for (const Ref<Container>& container : containers_) container->leave_thread();
}

FrozenValues::~FrozenValues() {
  for (const Ref<Container>& container : containers_) container->drop_references();
}

std::vector<Value> FrozenValues::thaw() const {
  const std::scoped_lock lock(mutex_);
  return Cloner().clone_all(values_);
}

Snapshot::Snapshot(Runtime& runtime, std::span<const Value> others)
    : globals_(runtime.global_symbols_),
      provider_makers_(runtime.provider_makers_),
      arguments_(runtime.environment().arguments),
      refusal_(runtime.environment().refusal) {
  std::vector<Value> values = runtime.forms().list();
  form_values_ = values.size();
  for (const Symbol symbol : globals_) values.push_back(runtime.global(symbol));
  for (const auto& [symbol, value] : runtime.predefined_) {
    predefined_.push_back(symbol);
    values.push_back(value);
  }
  values.insert(values.end(), {runtime.environment().script, runtime.environment().codecs});
  values.insert(values.end(), others.begin(), others.end());
  values_.emplace(values);
}

std::vector<Value> Snapshot::restore(Runtime& runtime) const {
  for (const auto& make : provider_makers_) runtime.add_provider(make);
  std::vector<Value> values = values_.value().thaw();
  runtime.forms().restore(std::span(values).first(form_values_));
  auto next = values.begin() + static_cast<std::ptrdiff_t>(form_values_);
  for (const Symbol symbol : globals_) runtime.claim_global(symbol) = *next++;
  for (const Symbol symbol : predefined_) runtime.predefined_.emplace_back(symbol, *next++);
  Environment& environment = runtime.environment();
  environment.arguments = arguments_;
  environment.refusal = refusal_;
  environment.script = *next++;
  environment.codecs = *next++;
  values.erase(values.begin(), next);
  return values;
}

}  // namespace parse
