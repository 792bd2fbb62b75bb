// Builds the library's functions, and holds those that take a few lines.
#include "engine/eval/library/library.hpp"

#include <array>

#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"

namespace parse {
namespace {

constexpr LibraryWord short_word_table[] = {
    {"alter", R"(func [series [series!] value /local found] [
        either found: find series :value [remove found false] [append series :value true]
    ])"},
    {"mod", R"(func [dividend [scalar!] divisor [scalar!] /local rest] [
        either lesser? rest: remainder dividend divisor 0 [rest + divisor] [rest]
    ])"},
    {"as-color", "func [r [integer!] g [integer!] b [integer!]] [to tuple! reduce [r // 256 g // 256 b // 256]]"},
    {"as-rgba", R"(func [r [integer!] g [integer!] b [integer!] a [integer!]] [
        to tuple! reduce [r // 256 g // 256 b // 256 a // 256]
    ])"},
    {"as-ipv4", ":as-rgba"},
    {"as-money", "func [currency [word!] amount [integer! float!]] [make money! reduce [currency amount]]"},
    {"to-utc-date", "func [moment [date!]] [moment/timezone: 0 moment]"},
    {"to-local-date", "func [moment [date!]] [moment/timezone: now/zone moment]"},
    {"dir?", "func [name [file! url!]] [slash = last name]"},
    {"dirize", "func [name [file! string! url!]] [either slash = last name [copy name] [append copy name slash]]"},
    {"to-red-file", "func [name [file! string!]] [to file! name]"},
    {"to-local-file", "func [name [file! string!] /full] [to string! either full [clean-path to file! name] [name]]"},
    {"scan", R"(func [text [string! binary!] /next /local found] [
        unless empty? trim to string! text [
            found: try [transcode/next text]
            case [error? found [error!] next [reduce [type? :found/1 found/2]] true [type? :found/1]]
        ]
    ])"},
    {"reflect", R"(func [value field [word!]] [
        switch/default field [
            words [words-of :value] values [values-of :value] body [body-of :value] spec [spec-of :value]
        ] [cause-error 'script 'invalid-arg [field]]
    ])"},
    // It lets code that is loaded with its header be evaluated.
    {"red", "func [header [block!]] [exit]"},
    {"set-quiet", "func [name [any-word!] value [any-type!]] [set/any name :value]"},
    {"quit-return", "func [status [integer!]] [quit/return status]"},
    {"??", R"(func ['name [word! path!]] [
        print [append mold name ":" either value? name [mold get/any name] ["unset!"]]
    ])"},
};

std::span<const LibraryWord> short_words() { return short_word_table; }

constexpr std::array library_families = {short_words, json_words, csv_words};

// The sources are shallow, so this needs no guard.
void gather_predefined(Runtime& runtime, const Value& code, Context& words) {
  for (const Value& item : code.items()) {
    if (is_any_block(item.type())) gather_predefined(runtime, item, words);
    if (!is_any_word(item.type()) || words.find(item.symbol())) continue;
    const std::size_t slot = words.add(item.symbol());
    // A word that the code sets is its own, and to look it up could load a pattern in vain.
    if (!item.is(Type::set_word)) words.values[slot] = runtime.predefined(item.symbol());
  }
}

// The code gets a context of its own, so that no definition of the program's can disturb it.
Value evaluate_apart(Runtime& runtime, std::string_view source) {
  const Value code = read_all(source);
  const auto words = make_ref<Context>();
  gather_predefined(runtime, code, *words);
  bind(code, *words);
  return runtime.evaluate(code);
}

}  // namespace

std::optional<Value> build_library_word(Runtime& runtime, std::string_view name) {
  for (const auto family : library_families) {
    for (const LibraryWord& word : family()) {
      if (word.name == name) return evaluate_apart(runtime, word.source);
    }
  }
  return std::nullopt;
}

std::vector<std::string_view> library_names() {
  std::vector<std::string_view> names;
  for (const auto family : library_families) {
    for (const LibraryWord& word : family()) names.push_back(word.name);
  }
  return names;
}

}  // namespace parse
