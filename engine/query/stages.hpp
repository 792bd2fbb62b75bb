// The expressions of each stage of a query, read from its request.
#pragma once

#include "engine/query/gathering.hpp"
#include "engine/query/scope.hpp"

namespace parse::query {

struct Stages {
  struct SortKey {
    Expression expression;
    Packer::Order order;
  };

  std::vector<Expression> where, unique, select, group_by;
  std::vector<Expression> totals;  // that of `count` reads nothing
  std::vector<SortKey> sort;

  std::vector<TotalKind> total_kinds;
  std::vector<std::string> columns;  // of the result; none if no cell has a name, or the records are the result
  bool reads_any_field = false;
};

// Throws Error. But while the names of the fields are awaited, a fault that one of them could mend gives nothing.
std::optional<Stages> read_stages(Scope& scope, const Request& request, const Layout& layout,
                                  const std::function<bool(const Value&)>& is_set_by_rules);

}  // namespace parse::query
