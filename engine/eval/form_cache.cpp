// Remembers what was read of each custom form.
#include "engine/eval/form_cache.hpp"

#include "engine/eval/runtime.hpp"
#include "engine/value/block.hpp"

namespace parse {
namespace {

std::span<const Value> source_of_form(const Value& block, std::size_t index, std::size_t size) {
  const std::span<const Value> rest = block.at(index).items();
  return rest.first(std::min(size + 1, rest.size()));
}

}  // namespace

const ReadForm* FormCache::find(const Value& block, std::size_t index, const Value& syntax) const {
  const auto places = blocks_.find(block.heap_object());
  if (places == blocks_.end()) return nullptr;
  const auto found = places->second.by_index.find(index);
  if (found == places->second.by_index.end()) return nullptr;
  const Place& place = found->second;
  const auto source = source_of_form(block, index, place.form.size);
  const bool unchanged = std::equal(source.begin(), source.end(), place.source.begin(), place.source.end(), identical);
  return unchanged && identical(place.form.syntax, syntax) ? &place.form : nullptr;
}

void FormCache::store(const Value& block, std::size_t index, ReadForm form) {
  if (blocks_.size() >= sweep_at_) forget_unused_blocks();
  const auto source = source_of_form(block, index, form.size);
  Places& places = blocks_[block.heap_object()];
  places.block = block;
  places.by_index[index] = {std::move(form), {source.begin(), source.end()}};
}

void FormCache::share(const Value& block, std::size_t first, const Value& copy) {
  const auto places = blocks_.find(block.heap_object());
  if (places == blocks_.end()) return;
  const auto& by_index = places->second.by_index;
  const std::size_t end = first + copy.items().size();
  for (auto place = by_index.lower_bound(first); place != by_index.end() && place->first < end; ++place) {
    const ReadForm* form = find(block, place->first, place->second.form.syntax);
    if (form != nullptr && place->first + form->size <= end) store(copy, place->first - first, *form);
  }
}

std::vector<Value> FormCache::list() const {
  std::vector<Value> listed;
  for (const auto& [object, places] : blocks_) {
    for (const auto& [index, place] : places.by_index) {
      const ReadForm& form = place.form;
      if (find(places.block, index, form.syntax) == nullptr) continue;
      listed.insert(listed.end(), {places.block.at(index), form.syntax, form.inputs, form.state,
                                   Value::integer(static_cast<std::int64_t>(form.size)), form.rule});
    }
  }
  return listed;
}

void FormCache::restore(std::span<const Value> listed) {
  for (; !listed.empty(); listed = listed.subspan(6)) {
    store(listed[0], listed[0].index(),
          {listed[1], listed[2], listed[3], static_cast<std::size_t>(listed[4].as_integer()), listed[5]});
  }
}

void FormCache::forget_unused_blocks() {
  std::erase_if(blocks_, [](const auto& entry) { return !entry.first->shared(); });
  sweep_at_ = std::max(fewest_to_sweep, 2 * blocks_.size());
}

}  // namespace parse
