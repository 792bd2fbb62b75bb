#include "engine/query/names.hpp"

#include "engine/eval/convert_scalar.hpp"
#include "engine/eval/spelling.hpp"
#include "engine/value/digits.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"

namespace parse::query {
namespace {

std::string as_written(std::string_view name) {
  const std::optional<Value> value = single_value_in(name);
  const bool is_word = value && value->is(Type::word) && value->symbol().name() == name;
  return is_word ? std::string(name) : "field " + mold(Value::string(name), {.flat = true});
}

Field cell_field(std::size_t number, std::string name, std::string label) {
  return {.kind = Field::Kind::cell,
          .number = static_cast<std::int64_t>(number),
          .name = std::move(name),
          .label = std::move(label)};
}

Field named_field(std::string_view name) {
  return {
      .kind = Field::Kind::named, .name = std::string(name), .symbol = Symbol::intern(name), .label = as_written(name)};
}

}  // namespace

void refuse_query(SourceLocation location, const std::string& message) {
  throw Error(ErrorKind::syntax, invalid_query, message, location);
}

std::string advice_on_name(std::string_view name, std::span<const std::string> names,
                           const std::optional<std::string>& near_word) {
  constexpr std::size_t most_listed = 12;
  NearestSpelling nearest(name);
  std::string listed;
  std::size_t count = 0;
  for (const std::string& known : names) {
    nearest.consider(known);
    if (!known.empty() && ++count <= most_listed) listed += (count > 1 ? ", " : "") + as_written(known);
  }
  if (nearest.best() || near_word)
    return "; did you mean " + (nearest.best() ? as_written(*nearest.best()) : *near_word) + "?";
  return listed.empty()
             ? ""
             : (count > 1 ? "; there are " : "; there is only ") + listed + (count > most_listed ? " and others" : "");
}

std::optional<Field> Names::find(const Value& word) const {
  const std::string_view name = word.symbol().name();
  if (!name.starts_with('$')) return find_named(name);
  return numbered(parse_integer(name.substr(1)).value_or(INT64_MAX), word.location());
}

std::optional<Field> Names::find_named(std::string_view name) const {
  const std::size_t cell = name.empty() ? cells_.size() : find_name(cells_, name);
  const std::size_t field = sees_record() ? find_name(layout_.names, name) : layout_.names.size();
  const bool is_field = field < layout_.names.size();
  const bool prefers_field =
      is_field &&
      (sees_ == Sees::fields_first || (cell < cells_.size() && cells_[cell] != name && layout_.names[field] == name));
  if (cell < cells_.size() && !prefers_field) return cell_field(cell, cells_[cell], as_written(cells_[cell]));
  if (!is_field) return std::nullopt;
  Field named = named_field(layout_.names[field]);
  if (layout_.certainty == Layout::Certainty::open && name != named.name)
    named.label = as_written(named.spelling = name);
  return named;
}

Field Names::numbered(std::int64_t number, SourceLocation location) const {
  const std::string label = "$" + std::to_string(number);
  const std::size_t most = sees_record() ? layout_.most_fields : cells_.size();
  if (!sees_record() && (number == 0 || without_sign(number) > most))
    refuse_query(location, "after totals, --sort sees their row, which has no " + label);
  if (without_sign(number) > most) {
    refuse_query(location, "no record has " + label +
                               (most == 0   ? layout_.advice
                                : most == 1 ? "; there is one field"
                                            : "; there are " + std::to_string(most) + " fields"));
  }
  if (sees_record())
    return {.kind = number == 0 ? Field::Kind::whole : Field::Kind::numbered, .number = number, .label = label};
  const std::size_t cell = number > 0 ? static_cast<std::size_t>(number - 1) : most - without_sign(number);
  return cell_field(cell, cells_[cell], label);
}

Field Names::named(std::string_view name, SourceLocation location, const std::optional<std::string>& near_word) const {
  if (std::optional<Field> known = find_named(name)) return *std::move(known);
  const bool awaits_header = layout_.has_header && layout_.names.empty();
  if (awaits_header && !sees_record()) return cell_field(0, "", as_written(name));
  if (!sees_record())
    refuse_query(location, "after totals, --sort sees their row, which has no " + as_written(name) +
                               advice_on_name(name, cells_));
  if (layout_.certainty != Layout::Certainty::closed) return named_field(name);
  std::vector<std::string> known = layout_.names;
  std::ranges::copy_if(cells_, std::back_inserter(known),
                       [&](const std::string& cell) { return find_name(layout_.names, cell) == layout_.names.size(); });
  const std::string advice = advice_on_name(name, known, near_word);
  refuse_query(location, "no record has the field " + describe(Value::string(name)) +
                             (layout_.names.empty() && !near_word ? advice + layout_.advice : advice));
}

std::string Names::title_of(const Field& field) const {
  std::string title = field.name;
  if (field.kind == Field::Kind::numbered && layout_.has_header && !layout_.names.empty()) {
    const auto count = static_cast<std::int64_t>(layout_.names.size());
    title = layout_.names.at(static_cast<std::size_t>(field.number > 0 ? field.number - 1 : count + field.number));
  }
  title = std::string(trimmed_name(title));
  for (const Value& step : title.empty() ? std::span<const Value>() : field.steps) title += "_" + form(step);
  return title;
}

}  // namespace parse::query
