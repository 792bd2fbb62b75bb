// Reads rules, grammars and code, evaluates the definitions, and finds the top rule.
#include "cli/load/program.hpp"

#include "cli/load/bundled.hpp"
#include "cli/load/search.hpp"
#include "cli/text/text.hpp"
#include "engine/eval/directives.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"

namespace parse::cli {
namespace {

constexpr std::string_view main_rule = "main";

// The brackets tell a source that was an argument from a file.
Value read_argument(std::string_view option, const std::string& text) {
  return read_all(register_source(concat('<', option, '>'), text));
}

Value block_of(std::span<const Value> items) { return Value::block({items.begin(), items.end()}); }

Symbol argument_word(const std::string& name) {
  try {
    const Value values = read_all(name);
    const std::span<const Value> items = values.items();
    if (items.size() == 1 && items[0].is(Type::word) && items[0].symbol().name() == name) return items[0].symbol();
  } catch (const ReadError&) {
    // The message below says it better.
  }
  throw UsageError(concat("--arg needs a word as its NAME, not \"", name, '"'));
}

bool is_among(const std::vector<Symbol>& words, Symbol word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool can_be_rule(const Value& value) {
  return value.is(Type::block) || value.is(Type::bitset) || value.is(Type::character) || has_text(value.type());
}

}  // namespace

UserProgram::UserProgram(Runtime& runtime, const Options& options)
    : runtime_(runtime), options_(options), files_(runtime, options.allow_read) {
  if (options.action == Action::evaluate) runtime.environment().arguments = options.files;
  for (const WordOption& word : options_.words) {
    users_words_.push_back(argument_word(word.name));
    runtime_.assign(Value::word(users_words_.back()), Value::string(word.value));
  }
  read_sources();
  if (options.starts) starts_rules_ = read_argument("starts", *options.starts);
  for (const std::string& code : options.begin) begin_.push_back(read_code("begin", code));
  for (const std::string& code : options.end) end_.push_back(read_code("end", code));
  for (const SourceOption& script : options.programs) {
    if (script.kind == SourceOption::Kind::text) {
      script_.code = read_code("do", script.value);
    } else {
      script_ = read_red_file(runtime, {script.value});
    }
  }
}

Value UserProgram::read_code(std::string_view option, const std::string& text) {
  return expand_directives(runtime_, read_argument(option, text));
}

void UserProgram::read_sources() {
  std::vector<std::string_view> expressions;
  std::size_t expressions_index = 0;
  std::optional<std::string> bare_file;
  for (const SourceOption& source : options_.sources) {
    if (source.kind == SourceOption::Kind::text) {
      if (expressions.empty() && bare_rules_) expressions_index = bare_rules_->size();
      expressions.push_back(source.value);
      continue;
    }
    const bool is_file = source.kind == SourceOption::Kind::file;
    const std::optional<Value> rules = read_grammar(is_file ? GrammarPlace{source.value} : find_grammar(source.value));
    if (!rules) continue;
    if (bare_file)
      throw UsageError(concat("only one file can hold bare rules, but ", *bare_file, " and ", source.value, " do"));
    if (options_.rule || !options_.programs.empty()) {
      throw UsageError(source.value + " holds bare rules, where definitions such as name: [rules] are needed");
    }
    bare_file = source.value;
    bare_rules_.emplace(rules->items().begin(), rules->items().end());
  }
  if (expressions.empty()) return;
  const Value rules = read_argument("rules", join_with(expressions, "\n"));
  if (!bare_rules_) bare_rules_.emplace();
  bare_rules_->insert(bare_rules_->begin() + static_cast<std::ptrdiff_t>(expressions_index), rules.items().begin(),
                      rules.items().end());
}

std::optional<Value> UserProgram::read_grammar(const GrammarPlace& place) {
  Grammar& grammar = grammars_.emplace_back(Grammar{place.path, place.bundled != nullptr});
  if (is_lingukit_file(place.path)) {
    grammar.lingukit_source = register_grammar(place);
    grammar.lingukit = translate_lingukit(grammar.lingukit_source);
    uses_lingukit_ = switches_.exact_case = true;
    return std::nullopt;
  }
  const RedFile file = read_red_file(runtime_, place);
  grammar.header = file.header;
  switches_ |= file.switches;
  if (file.encoding) encoding_ = file.encoding;
  if (file.encoding_rule) encoding_rule_ = file.encoding_rule;
  grammar.definitions = file.rules_start ? block_of(file.code.items().first(*file.rules_start)) : file.code;
  if (!file.rules_start) return std::nullopt;
  return file.code.at(*file.rules_start);
}

void UserProgram::begin() {
  for (const Grammar& grammar : grammars_) define(grammar);
  for (const Value& code : begin_) runtime_.evaluate(code);
}

void UserProgram::define(const Grammar& grammar) {
  if (!grammar.lingukit.rules.empty()) return define_lingukit(grammar.lingukit);
  if (grammar.bundled) return define_bundled(grammar.definitions);
  for (const Symbol word : defined_words(grammar.definitions)) users_words_.push_back(word);
  files_.evaluate_beside(grammar.name, grammar.definitions);
}

void UserProgram::define_bundled(const Value& definitions) {
  const Ref<Context> context = evaluate_privately(runtime_, definitions, options_.words);
  for (const Symbol word : defined_words(definitions)) {
    if (is_among(users_words_, word)) continue;
    const Value value = context->values[*context->find(word)];
    runtime_.assign(Value::word(word), value);
    if (word.name() == main_rule) bundled_main_ = value;
  }
}

// Other rules and code may use these rules by name, but a rule called `print` must not take that function from them.
// An added word reserves nothing, and gives way.
void UserProgram::define_lingukit(const LingukitGrammar& grammar) {
  for (const Value& word : grammar.rules) {
    const Value global = Value::word(word.symbol());
    const bool is_taken = runtime_.has_value(global) && is_any_function(runtime_.slot(global).type());
    if (is_taken || word.symbol() == Symbol::intern(main_rule)) continue;
    const Value rule = runtime_.slot(word);
    runtime_.global(word.symbol()) = rule;
  }
}

TopRule UserProgram::top_rule() {
  if (options_.has_patterns()) return {pattern_rules(runtime_, options_)};
  if (!options_.has_rules()) return {Value::block({unclaimed_word("to"), unclaimed_word("end")})};
  if (bare_rules_) return {Value::block(*bare_rules_)};
  if (options_.rule) return {Value::block({named_rule(*options_.rule)})};
  const Value for_paths = Value::word(Symbol::intern("main-for-paths"));
  if (options_.query.has_paths() && runtime_.slot(for_paths).is(Type::block)) return {Value::block({for_paths}), true};
  const Value main = runtime_.global(Symbol::intern(main_rule));
  for (const Grammar& grammar : grammars_) {
    if (main.is(Type::unset) && !grammar.lingukit.rules.empty())
      return {Value::block({grammar.lingukit.rules.front()})};
  }
  const bool refers_on = main.is(Type::block) && main.items().size() == 1 && main.items().front().is(Type::word);
  const bool is_bundled = main.is(Type::block) && main.heap_object() == bundled_main_.heap_object();
  return {Value::block({named_rule(std::string(main_rule))}), refers_on || is_bundled};
}

std::vector<std::string> UserProgram::lingukit_rule_names() const {
  std::vector<std::string> names;
  for (const Grammar& grammar : grammars_) {
    for (const Value& word : grammar.lingukit.rules) names.emplace_back(word.symbol().name());
  }
  return names;
}

std::optional<Value> UserProgram::encoding_rule() {
  if (!encoding_rule_) return std::nullopt;
  if (can_be_rule(runtime_.global(*encoding_rule_))) return Value::word(*encoding_rule_);
  throw UsageError(concat("the header's declared-encoding names ", encoding_rule_->name(), ", which is not a rule"));
}

std::optional<Value> UserProgram::find_rule(std::string_view name) {
  for (const Grammar& grammar : grammars_) {
    if (const Value* word = grammar.lingukit.find(name)) return *word;
  }
  Value word = Value::word(Symbol::intern(name));
  if (!runtime_.has_value(word) || is_any_function(runtime_.slot(word).type())) return std::nullopt;
  return word;
}

Value UserProgram::named_rule(const std::string& name) {
  const std::optional<Value> word = find_rule(name);
  if (!word) reject_missing_rule(name);
  return *word;
}

std::vector<Value> UserProgram::rule_words() {
  std::vector<Value> words;
  const auto add_defined = [&](const Value& code) {
    for (const Symbol symbol : defined_words(code)) {
      const auto is_same = [&](const Value& word) { return word.symbol().spelling == symbol.spelling; };
      if (std::ranges::none_of(words, is_same) && can_be_rule(runtime_.global(symbol)))
        words.push_back(Value::word(symbol));
    }
  };
  for (const Grammar& grammar : grammars_) {
    words.insert(words.end(), grammar.lingukit.rules.begin(), grammar.lingukit.rules.end());
    if (grammar.definitions.is(Type::block)) add_defined(grammar.definitions);
  }
  std::ranges::for_each(begin_, add_defined);
  return words;
}

std::pair<std::string, Value> UserProgram::last_tests() const {
  const Grammar& grammar = grammars_.at(grammars_.size() - 1);
  const bool is_lingukit = !grammar.lingukit.rules.empty();
  return {grammar.name, tests_in(is_lingukit ? header_in_comment(grammar.lingukit_source) : grammar.header)};
}

void UserProgram::reject_missing_rule(const std::string& name) {
  std::vector<std::string_view> files;
  std::vector<std::string_view> rules;
  for (const Grammar& grammar : grammars_) files.push_back(grammar.name);
  for (const Value& word : rule_words()) rules.push_back(word.symbol().name());
  const std::string advice = rules.empty() ? "give rules with -e" : "choose one with -r: " + join_with(rules, ", ");
  throw UsageError(concat("there is no rule called ", name, " in ", one_of(files), "; ", advice));
}

void UserProgram::run_script() {
  const SourceOption& script = options_.programs.front();
  script.kind == SourceOption::Kind::text ? runtime_.evaluate(script_.code)
                                          : files_.run_script(script.value, script_, {});
}

CodeScan UserProgram::scan_end() const {
  CodeScan scan(runtime_);
  for (const Value& code : end_) scan.add(code);
  return scan;
}

void UserProgram::end() {
  for (const Value& code : end_) runtime_.evaluate(code);
}

}  // namespace parse::cli
