// Private contexts for bundled grammars, and the provider of their patterns.
#include "cli/load/bundled.hpp"

#include <algorithm>
#include <map>

#include "cli/load/red_file.hpp"
#include "engine/interface/sink.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/rules/survey.hpp"
#include "engine/value/block.hpp"

namespace parse::cli {
namespace {

// Bundled files are shallow, so this needs no guard.
template <typename Visit>
void for_each_word(const Value& block, const Visit& visit) {
  for (Value& item : block.as_block().items) {
    if (is_any_word(item.type())) visit(item);
    if (is_any_block(item.type())) for_each_word(item, visit);
  }
}

// What a bundled grammar copies for its own use is no field of the result.
void hide_fields(const Value& block) {
  Keyword before = Keyword::plain;
  for (Value& item : block.as_block().items) {
    if (item.is(Type::block)) hide_fields(item);
    if (item.is(Type::word) && (before == Keyword::copy || before == Keyword::set)) item.set(Value::hidden);
    before = keyword_of(item);
  }
}

Ref<Context> bind_privately(Runtime& runtime, const Value& code) {
  const Symbol file_name = Symbol::intern(file_name_word);
  const Symbol line_number = Symbol::intern(line_number_word);
  Ref<Context> context = make_ref<Context>();
  // The file's own words come first and start unset: to look one up could load a pattern in vain.
  for (const Symbol symbol : defined_words(code)) context->add(symbol);
  const std::size_t own_words = context->symbols.size();
  Keyword before = Keyword::plain;
  for_each_word(code, [&](const Value& word) {
    // A kind of part is only a name, though a pattern may have the same.
    const bool is_kind = std::exchange(before, keyword_of(word)) == Keyword::mark_as && fixed_part_label(word);
    if (!is_kind && word.symbol() != file_name && word.symbol() != line_number) context->add(word.symbol());
  });
  for (std::size_t slot = own_words; slot < context->symbols.size(); ++slot) {
    context->values[slot] = runtime.predefined(context->symbols[slot]);
  }
  bind(code, *context);
  return context;
}

class PatternProvider {
 public:
  std::optional<Value> operator()(Runtime& runtime, Symbol symbol) {
    const EmbeddedGrammar* grammar = find_exporter(symbol.name());
    if (grammar == nullptr) return std::nullopt;
    // The entry is made first, so that files which refer to each other cannot recurse without end.
    const auto [entry, is_new] = contexts_.try_emplace(grammar);
    if (is_new) entry->second = load(runtime, *grammar);
    const std::optional<std::size_t> slot = entry->second ? entry->second->find(symbol) : std::nullopt;
    if (!slot) return std::nullopt;
    return entry->second->values[*slot];
  }

 private:
  static Ref<Context> load(Runtime& runtime, const EmbeddedGrammar& grammar) {
    const Value code = read_red_file(runtime, place_of(grammar)).code;
    for_each_word(code, [](Value& word) { word.set(Value::hidden); });
    return evaluate_privately(runtime, code, {});
  }

  std::map<const EmbeddedGrammar*, Ref<Context>> contexts_;
};

std::vector<std::string> pattern_names() {
  std::vector<std::string> names;
  for (const EmbeddedPattern& pattern : embedded_patterns()) names.emplace_back(pattern.name);
  return names;
}

}  // namespace

Ref<Context> evaluate_privately(Runtime& runtime, const Value& code, std::span<const WordOption> given) {
  Ref<Context> context = bind_privately(runtime, code);
  hide_fields(code);
  for (const WordOption& word : given) {
    // A user's word that is named like a built-in must not take that from the grammar.
    const auto slot = context->find(Symbol::intern(word.name));
    if (slot && context->values[*slot].is(Type::unset)) context->values[*slot] = Value::string(word.value);
  }
  runtime.evaluate(code);
  return context;
}

void provide_patterns(Runtime& runtime) {
  runtime.add_provider([] { return Runtime::Provider{PatternProvider(), pattern_names}; });
}

}  // namespace parse::cli
