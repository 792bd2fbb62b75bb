#include "engine/rules/keywords.hpp"

namespace parse {

KeywordTable::KeywordTable() {
  for (std::size_t index = 1; index < keyword_names.size(); ++index) {
    const std::size_t identity = Symbol::intern(keyword_names[index]).identity;
    if (identity >= by_identity_.size()) by_identity_.resize(identity + 1, Keyword::plain);
    by_identity_[identity] = static_cast<Keyword>(index);
  }
}

const KeywordTable& KeywordTable::instance() {
  static const KeywordTable table;
  return table;
}

}  // namespace parse
