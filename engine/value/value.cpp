// The constructors of values that have a part on the heap.
#include "engine/value/value.hpp"

#include "engine/value/block.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/context.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

class SharedCharSet final : public HeapObject {
 public:
  explicit SharedCharSet(CharSet members) : set(std::move(members)) {}
  CharSet set;
};

}  // namespace

Value Value::string(std::string_view utf8, Type type) { return holding(type, *new Text(utf8)); }

Value Value::block(BudgetVector<Value> items, Type type) { return holding(type, *new Block(std::move(items))); }

Value Value::bitset(CharSet set) { return holding(Type::bitset, *new SharedCharSet(std::move(set))); }

CharSet& Value::as_char_set() const { return static_cast<SharedCharSet*>(cell_.object)->set; }

Value Value::bound_to(Context& context, std::size_t slot) const {
  Value word = holding(type(), context, cell_.second);
  word.cell_.head |= cell_.head;
  word.set_field(slot_shift, static_cast<std::uint16_t>(slot));
  return word;
}

}  // namespace parse
