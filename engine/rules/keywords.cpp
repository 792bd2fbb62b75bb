#include "engine/rules/keywords.hpp"

namespace parse {

KeywordTable::KeywordTable() {
  for (const KeywordRow& row : std::span(keyword_rows).subspan(1)) {
    const std::size_t identity = Symbol::intern(row.name).identity;
    if (identity >= by_identity_.size()) by_identity_.resize(identity + 1, Keyword::plain);
    by_identity_[identity] = row.keyword;
  }
}

const KeywordTable& KeywordTable::instance() {
  static const KeywordTable table;
  return table;
}

}  // namespace parse
