// The state of the expression language: the global words and the place where `print` writes.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/eval/activity.hpp"
#include "engine/value/context.hpp"
#include "engine/value/error.hpp"
#include "engine/value/value.hpp"

namespace parse {

// Thrown by `quit`. No `try` catches it.
struct Quit {
  int status = 0;
};

// What a built-in function may do besides giving a result. Analyses of rules rely on it.
struct Effects {
  bool changes_series = false;  // changes an argument in place, as `append` does
  bool sets_words = false;      // sets words that it is handed, as `set` and `parse` do
  bool runs_data = false;       // evaluates or looks up values that it is handed, as `do`, `reduce` and `get` do
  bool makes_words = false;     // can make a word from text, as `load` does
  bool prints = false;
  bool warns = false;
  bool varies = false;  // may give another result for the same arguments, as `now` does

  bool counts_as_change() const { return changes_series || sets_words || prints || warns || varies; }
};

constexpr Effects operator|(Effects left, Effects right) {
  return {left.changes_series || right.changes_series,
          left.sets_words || right.sets_words,
          left.runs_data || right.runs_data,
          left.makes_words || right.makes_words,
          left.prints || right.prints,
          left.warns || right.warns,
          left.varies || right.varies};
}

struct Environment;
class FormCache;

class Runtime {
 public:
  Runtime();
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  // The place of a word's value. The reference lasts until more code runs or another word is first looked up.
  [[gnu::always_inline]] Value& slot(const Value& word) {
    Context* context = word.context();
    return context != nullptr ? context->values[word.slot()] : global(word.symbol());
  }
  // A global word starts with its predefined value, which is built on first use.
  [[gnu::always_inline]] Value& global(Symbol symbol) {
    if (is_known(symbol)) return globals_[symbol.identity].value;
    return add_global(symbol);
  }

  // Sets a word as code does, which counts in `changes`. Its predefined value is not built.
  void assign(const Value& word, const Value& value) {
    if (word.context() == nullptr && !is_known(word.symbol())) [[unlikely]]
      return assign_first(word.symbol(), value);
    Value& place = slot(word);
    if (!identical(place, value)) ++changes;
    place = value;
  }

  void assign_integer(const Value& word, std::int64_t number) {
    if ((word.context() == nullptr && !is_known(word.symbol())) || !slot(word).is(Type::integer))
      return assign(word, Value::integer(number));
    changes += slot(word).as_integer() != number ? 1 : 0;
    slot(word).replace_integer(number);
  }

  // False too for an added word that the program has not set, though code can call that.
  bool has_value(const Value& word);

  // What a word means before users define it: a built-in, or whatever a provider gives. Otherwise unset.
  Value predefined(Symbol symbol);
  struct Provider {
    std::function<std::optional<Value>(Runtime&, Symbol)> find;
    std::function<std::vector<std::string>()> names;
  };
  // A provider may keep values, so each copy of the runtime makes its own.
  void add_provider(std::function<Provider()> make);
  // The predefined or defined global word that is nearest in spelling, among them `extra`, if one is near.
  std::optional<std::string> nearest_word(std::string_view name, std::span<const std::string_view> extra = {});

  // Evaluates a block or paren from its index, and gives the last value. A `return`, `break`, `continue` or `throw`
  // that is meant for code further out passes through the caller as an exception, which is not an Error.
  Value evaluate(const Value& code);
  // Calls a function with its plain arguments.
  Value call(const Value& function, std::span<const Value> arguments);

  using Printer = std::function<void(std::string_view)>;
  // Receives what `print`, `prin` and `probe` write.
  Printer print;
  // Receives each message of `warn`.
  Printer warn;

  // Rises whenever code sets a word to another value or calls a built-in that changes a series, sets a word,
  // prints or varies. While it stands still, running the same code again gives the same result.
  std::uint64_t changes = 0;
  // The bits of the magnitudes of all integers that compiled code of the form `n: n + x` has given.
  std::uint64_t widest_sum = 0;

  // For the evaluator and its built-ins.
  Activity activity;
  FormCache& forms();
  Environment& environment();

 private:
  friend class Snapshot;

  struct Global {
    Value value;
    bool known = false;
  };

  bool is_known(Symbol symbol) const { return symbol.identity < globals_.size() && globals_[symbol.identity].known; }
  Value& add_global(Symbol symbol);
  Value& claim_global(Symbol symbol);
  void assign_first(Symbol symbol, Value value);

  std::vector<Global> globals_;         // by the identity of the symbol
  std::vector<Symbol> global_symbols_;  // of those that are known
  std::vector<Provider> providers_;
  std::vector<std::function<Provider()>> provider_makers_;
  std::vector<std::pair<Symbol, Value>> predefined_;  // those that have been built
  std::unique_ptr<FormCache> forms_;
  std::unique_ptr<Environment> environment_;
};

}  // namespace parse
