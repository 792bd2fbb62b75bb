// Reads one custom form. Each marker has a row in a table.
#include "engine/eval/form_reader.hpp"

#include "engine/eval/expression_end.hpp"
#include "engine/eval/routine.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

bool is_identifier(const Value& item) {
  static const CharSet starts = CharSet::category("L").value() | CharSet::of('_');
  return item.is(Type::word) && starts.contains(decode(item.symbol().name()).code);
}

std::optional<bool> truth_of_literal(const Value& item) {
  if (item.is(Type::logic)) return item.as_logic();
  if (is_named(item, "true")) return true;
  if (is_named(item, "false")) return false;
  return std::nullopt;
}

class FormReader {
 public:
  FormReader(Runtime& runtime, const Value& syntax, const Value& block, std::size_t index)
      : runtime_(runtime), syntax_(syntax), block_(block), first_(index), index_(index + 1) {
    const Value& leader = block_.as_block().items[index];
    symbols_.emplace_back(leader.symbol().name());
    location_ = leader.location();
  }

  ReadForm read() {
    while (const auto symbol = ask_parser()) {
      if (symbol->starts_with("$$")) {
        add_input(Value::string(*symbol));
        break;
      }
      // Only the end can be read again and again, so a long form is not held against the limit.
      if (symbols_.size() >= max_depth() + (index_ - first_)) throw_too_deep("a parser that never finishes", here());
      take(*symbol);
    }
    return {syntax_, inputs_, state_, index_ - first_, {}};
  }

 private:
  struct Marker {
    std::string_view name;
    std::string_view description;
    // Of a value that is there. Moves past what it takes.
    std::optional<Value> (FormReader::*take)(const Value& item);
    bool shows_text;  // whether `symbols` gets the text of what was read, or else the marker
  };

  static const Marker* find_marker(std::string_view name) {
    static constexpr Marker markers[] = {
        {"$ident$", "a name", &FormReader::identifier, true},
        {"$symbol$", "a symbol", &FormReader::punctuation, true},
        {"$bool$", "true or false", &FormReader::truth, true},
        {"$int$", "an integer", &FormReader::literal<Type::integer>, true},
        {"$float$", "a float", &FormReader::literal<Type::floating>, true},
        {"$string$", "a string", &FormReader::literal<Type::string>, true},
        {"$block$", "a block", &FormReader::literal<Type::block>, false},
        {"$func$", "two blocks, a function's arguments and its body", &FormReader::function, false},
        {"$expr$", "an expression", &FormReader::expression, false},
        {"$rule$", "a rule", &FormReader::rule, false},
    };
    for (const Marker& marker : markers) {
      if (marker.name == name) return &marker;
    }
    return nullptr;
  }

  // Unset at the end.
  Value item_at(std::size_t index) const {
    return index < storage_size(block_) ? block_.as_block().items[index] : Value();
  }
  bool at_end() const { return index_ >= storage_size(block_); }
  SourceLocation here() const { return item_at(index_).location() ? item_at(index_).location() : location_; }

  std::string look_ahead() const {
    const Value item = item_at(index_);
    if (at_end()) return "";
    if (item.is(Type::block)) return "[";
    return item.is(Type::string) ? '"' + std::string(item.bytes()) + '"' : mold(item, {.flat = true});
  }

  [[noreturn]] void reject(const std::string& fault) const {
    throw Error(ErrorKind::syntax, "invalid", "in the form " + symbols_.front() + ": " + fault, here());
  }
  [[noreturn]] void reject_lack_of(std::string_view wanted) const {
    reject("expected " + std::string(wanted) + ", found " + (at_end() ? "the end" : describe(item_at(index_))));
  }

  std::optional<std::string> ask_parser() {
    try {
      return as_syntax(syntax_).parser(runtime_, symbols_, look_ahead(), state_);
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw;
      reject(error.what());
    }
  }

  void take(const std::string& symbol) {
    const Marker* marker = find_marker(symbol);
    if (marker == nullptr) return take_text(symbol);
    const auto input = at_end() ? std::nullopt : (this->*marker->take)(item_at(index_));
    if (!input) reject_lack_of(marker->description);
    symbols_.push_back(marker->shows_text ? form(*input) : symbol);
    add_input(*input);
  }

  void take_text(const std::string& symbol) {
    const std::string found = look_ahead();
    if (has_symbol(item_at(index_).type()) ? !equal_caseless(symbol, found) : symbol != found) {
      reject_lack_of(symbol.empty() ? "the end" : symbol);
    }
    if (!at_end()) ++index_;
    symbols_.push_back(symbol);
  }

  void add_input(Value input) {
    input.set(Value::new_line, false);
    inputs_.as_block().items.push_back(std::move(input));
  }

  std::optional<Value> taken_if(bool suits, Value input) {
    if (!suits) return std::nullopt;
    ++index_;
    return input;
  }

  std::optional<Value> identifier(const Value& item) { return taken_if(is_identifier(item), item); }
  std::optional<Value> punctuation(const Value& item) {
    return taken_if(item.is(Type::word) && !is_identifier(item), item);
  }
  std::optional<Value> truth(const Value& item) {
    const auto literal = truth_of_literal(item);
    return taken_if(literal.has_value(), Value::logic(literal == true));
  }
  template <Type type>
  std::optional<Value> literal(const Value& item) {
    return taken_if(item.is(type), item);
  }

  std::optional<Value> function(const Value& specification) {
    if (!taken_if(specification.is(Type::block), {})) return std::nullopt;
    const auto body = literal<Type::block>(item_at(index_));
    return body ? std::optional(make_function(specification, *body)) : std::nullopt;
  }

  std::optional<Value> expression(const Value& /*item*/) {
    const auto end = expression_end(runtime_, block_, index_);
    if (!end) reject("the expression is not complete");
    return taken_up_to(*end);
  }

  std::optional<Value> rule(const Value& item) {
    if (dialect_hooks().rule_end == nullptr) reject("$rule$ needs the Parse dialect");
    if (is_named(item, "|")) return std::nullopt;
    return taken_up_to(dialect_hooks().rule_end(runtime_, block_, index_));
  }

  Value taken_up_to(std::size_t end) {
    end = std::min(end, storage_size(block_));
    Value input = Value::block(elements_in(block_, {std::min(index_, end), end}));
    input.set_location(here());
    if (!input.items().empty()) input.as_block().items.front().set(Value::new_line, false);
    runtime_.forms().share(block_, index_, input);
    index_ = end;
    return input;
  }

  Runtime& runtime_;
  Value syntax_;
  Value block_;
  std::size_t first_;
  std::size_t index_;
  SourceLocation location_;
  std::vector<std::string> symbols_;
  Value inputs_ = Value::block();
  Value state_ = make_map();
};

}  // namespace

DialectHooks& dialect_hooks() {
  static DialectHooks hooks;
  return hooks;
}

ReadForm read_form(Runtime& runtime, const Value& syntax, const Value& block, std::size_t index) {
  if (const ReadForm* known = runtime.forms().find(block, index, syntax)) return *known;
  const DepthGuard guard("custom syntax", block.as_block().items[index].location());
  ReadForm form = FormReader(runtime, syntax, block.at(0), index).read();
  runtime.forms().store(block, index, form);
  return form;
}

}  // namespace parse
