#include "engine/query/stages.hpp"

#include "engine/eval/spelling.hpp"
#include "engine/interface/column_names.hpp"
#include "engine/query/translator.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"

namespace parse::query {
namespace {

Value read_code(const Source& source) {
  try {
    Value code = read_query(source);
    if (code.items().empty()) refuse_query(source.start, "this option needs some code");
    return code;
  } catch (const ReadError& error) {
    if (error.offset >= source.text.size() || source.text[error.offset] != ',') throw;
    refuse_query(source.start.plus(error.offset), "a query has no commas; spaces part its expressions");
  }
}

// The words that code sets, and those of its loops. At the top, a set-word may name a cell instead.
void find_variables(const Value& code, bool names_cells, WordSet& variables) {
  const DepthGuard guard("a query", code.location());
  bool follows_loop = false;
  for (const Value& item : code.items()) {
    if (item.is(Type::set_word) && !names_cells) variables.emplace(item);
    for (const Value& word : item.is(Type::block) ? item.items() : std::span(&item, 1)) {
      if (follows_loop && word.is(Type::word)) variables.emplace(word);
    }
    if (is_any_list(item.type())) find_variables(item, false, variables);
    follows_loop = is_named(item, "foreach") || is_named(item, "repeat") || is_named(item, "remove-each");
  }
}

// That of `count`, which reads nothing.
Expression empty_expression() { return {Value::block({}, Type::paren), {}}; }

class StageReader {
 public:
  StageReader(Scope& scope, const Request& request, const Layout& layout,
              const std::function<bool(const Value&)>& is_set_by_rules)
      : scope_(scope),
        request_(request),
        layout_(layout),
        translator_(scope, request.of_matches, [this, is_set_by_rules](const Value& word) {
          return variables_.contains(WordKey(word)) || is_set_by_rules(word);
        }) {
    for (const auto* stage :
         {&request.where, &request.unique, &request.select, &request.group_by, &request.totals, &request.sort}) {
      for (const Source& source : *stage)
        find_variables(code_.emplace_back(read_code(source)), stage != &request.where && stage != &request.unique,
                       variables_);
    }
  }

  Stages read() {
    const Names fields(layout_, selected_, Names::Sees::fields_first);
    const Names cells(layout_, selected_, Names::Sees::cells_first);
    each(request_.where,
         [&](CodeCursor& cursor) { stages_.where.push_back(translator_.translate(cursor, fields, true)); });
    each(request_.unique,
         [&](CodeCursor& cursor) { stages_.unique.push_back(translator_.translate(cursor, fields, false)); });
    each(request_.select, [&](CodeCursor& cursor) { selected_.push_back(read_cell(cursor, fields, stages_.select)); });
    each(request_.group_by,
         [&](CodeCursor& cursor) { totalled_.push_back(read_cell(cursor, cells, stages_.group_by)); });
    each(request_.totals, [&](CodeCursor& cursor) { read_total(cursor, cells); });
    if (request_.totals.empty() && request_.has_totals()) add_total({}, empty_expression(), "count");

    const std::vector<std::string>& names = request_.has_totals() ? totalled_ : selected_;
    if (layout_.has_header || !std::ranges::all_of(names, &std::string::empty)) stages_.columns = unique_names(names);
    const Names row(layout_, stages_.columns, Names::Sees::only_cells);
    each(request_.sort, [&](CodeCursor& cursor) { read_sort_key(cursor, request_.has_totals() ? row : cells); });
    if (request_.sort.empty() && request_.top) {
      const Field last_cell{
          .kind = Field::Kind::cell, .number = static_cast<std::int64_t>(names.size()) - 1, .label = "the last cell"};
      stages_.sort.push_back(
          {translator_.of_field(names.empty() ? fields.numbered(-1, {}) : last_cell), Packer::Order::largest_first});
    }
    stages_.reads_any_field = translator_.reads_any_field();
    return std::move(stages_);
  }

  bool relied_on_words() const { return translator_.relied_on_words(); }

 private:
  // The stages come in the order in which their code was read.
  template <typename Read>
  void each(std::span<const Source> stage, const Read& read) {
    for (const std::size_t end = next_code_ + stage.size(); next_code_ < end; ++next_code_) {
      // Only --sort depends on how the code before it was read.
      if (stage.data() != request_.sort.data()) translator_.forget_reliance();
      for (CodeCursor cursor(code_[next_code_]); !cursor.done();) read(cursor);
    }
  }

  static std::string take_name(CodeCursor& cursor) {
    if (!cursor.peek().is(Type::set_word)) return "";
    const Value name = cursor.take();
    cursor.expect_value_after(name);
    return std::string(name.symbol().name());
  }

  std::string title_of(const Expression& expression, const Names& names) {
    return expression.is_field ? names.title_of(scope_.fields()[expression.fields.front()]) : "";
  }

  // Adds the next expression to `into`, and gives the name of its cell.
  std::string read_cell(CodeCursor& cursor, const Names& names, std::vector<Expression>& into) {
    const std::string name = take_name(cursor);
    into.push_back(translator_.translate(cursor, names, false));
    return name.empty() ? title_of(into.back(), names) : name;
  }

  void read_total(CodeCursor& cursor, const Names& names) {
    const std::string given = take_name(cursor);
    const Value word = cursor.take();
    const std::string function = word.is(Type::word) ? ascii_lowercase(word.symbol().name()) : "";
    const std::optional<TotalKind> kind = TotalKind::named(function);
    if (!kind) {
      const bool follows_count =
          !stages_.total_kinds.empty() && stages_.total_kinds.back().function == TotalKind::Function::count;
      refuse_query(word.location(), describe(word) + " is no total; there are count" +
                                        (follows_count ? ", which takes no value" : "") +
                                        ", and sum, mean, min, max, median, p1 to p99 or distinct of a value");
    }
    if (kind->function == TotalKind::Function::count)
      return add_total(*kind, empty_expression(), given.empty() ? function : given);
    if (cursor.done()) refuse_query(word.location(), "a value must follow " + function + ", as in " + function + " $2");
    Expression expression = translator_.translate(cursor, names, false);
    std::string title = title_of(expression, names);
    if (title.empty() && expression.is_field && scope_.fields()[expression.fields.front()].number > 0)
      title = std::to_string(scope_.fields()[expression.fields.front()].number);
    add_total(*kind, std::move(expression), !given.empty() ? given : title.empty() ? function : function + "_" + title);
  }

  void add_total(TotalKind kind, Expression expression, std::string name) {
    stages_.total_kinds.push_back(kind);
    stages_.totals.push_back(std::move(expression));
    totalled_.push_back(std::move(name));
  }

  void read_sort_key(CodeCursor& cursor, const Names& names) {
    const Value first = cursor.peek();
    const bool is_last = cursor.at_last();
    const bool goes_down = is_named(first, "down") && !is_last;
    if (goes_down) cursor.take();
    if (is_named(first, "down") && is_last && !names.find(first) && layout_.certainty != Layout::Certainty::awaited)
      refuse_query(first.location(), "down stands before the key that it reverses");
    if (cursor.peek().is(Type::integer) && cursor.at_last())
      refuse_query(cursor.peek().location(),
                   "a number is the same for every record; a field is written $" + describe(cursor.peek()));
    stages_.sort.push_back(
        {translator_.translate(cursor, names, false), goes_down ? Packer::Order::down : Packer::Order::up});
  }

  Scope& scope_;
  const Request& request_;
  const Layout& layout_;
  WordSet variables_;
  Translator translator_;
  std::vector<Value> code_;
  std::size_t next_code_ = 0;
  Stages stages_;
  std::vector<std::string> selected_;
  std::vector<std::string> totalled_;
};

}  // namespace

std::optional<Stages> read_stages(Scope& scope, const Request& request, const Layout& layout,
                                  const std::function<bool(const Value&)>& is_set_by_rules) {
  StageReader reader(scope, request, layout, is_set_by_rules);
  try {
    return reader.read();
  } catch (const Error&) {
    if (layout.certainty == Layout::Certainty::awaited && reader.relied_on_words()) return std::nullopt;
    throw;
  }
}

}  // namespace parse::query
