#include "engine/rules/keywords.hpp"

#include "engine/value/binary_number.hpp"

namespace parse {

KeywordTable::KeywordTable() {
  const auto add = [this](std::string_view name, Keyword keyword) {
    const std::size_t identity = Symbol::intern(name).identity;
    if (identity >= by_identity_.size()) by_identity_.resize(identity + 1, Keyword::plain);
    by_identity_[identity] = keyword;
  };
  for (const KeywordRow& row : std::span(keyword_rows).subspan(1)) add(row.name, row.keyword);
  for (const NumberForm& form : number_forms()) add(form.name, Keyword::number);
}

const KeywordTable& KeywordTable::instance() {
  static const KeywordTable table;
  return table;
}

}  // namespace parse
