#include "engine/state/subject.hpp"

namespace parse {

void Subject::keep_limit(std::size_t offset, std::size_t removed, std::size_t inserted) {
  const std::size_t untouched = size() - offset - inserted;
  if (untouched >= beyond_limit_) return;
  const std::size_t old_limit = offset + removed + untouched - beyond_limit_;
  limit_to(offset < old_limit ? offset + inserted : old_limit);
}

Value Subject::mark(std::size_t position) const {
  return series_.at(text_ == nullptr || binary() ? position : text_->index_of(position));
}

std::size_t Subject::position_of(const Value& mark) const {
  return std::min(text_ != nullptr ? byte_offset(mark) : mark.index(), limit());
}

Value Subject::element(std::size_t position) const {
  if (text_ == nullptr) return series_.as_block().items[position];
  if (binary()) return Value::integer(static_cast<unsigned char>(text_->byte_at(position)));
  return Value::character(decode(rest(position)).code);
}

Value Subject::slice(std::size_t begin, std::size_t end) const {
  if (text_ == nullptr) {
    const Value* items = series_.as_block().items.data();
    return Value::block({items + begin, items + end}, series_.type());
  }
  const Ref<Text> part = make_ref<Text>();
  part->assign_part(*text_, begin, end);
  return Value::holding(series_.type(), *part);
}

}  // namespace parse
