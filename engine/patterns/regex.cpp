// Regular expressions, matched by RE2. It locks its automaton for each search, so each thread compiles its own.
#include <thread>

#include "engine/patterns/re2_syntax.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/error.hpp"

namespace parse {
namespace {

// The end also closes a \Q that was left open.
std::string enclosed(const RE2& regex, std::string_view opening) {
  const std::string open = std::string(opening) + regex.pattern();
  const bool is_quoting = open.find("\\Q") != std::string::npos && !RE2(open + ")", regex.options()).ok();
  return open + (is_quoting ? "\\E)" : ")");
}

class RegexSearcher final : public Searcher {
 public:
  RegexSearcher(std::shared_ptr<const RE2> regex, MatchEnd end, bool binary)
      : regex_(std::move(regex)), end_(end), binary_(binary) {}

  std::optional<Extent> find(std::string_view text, std::size_t from, bool anchored) override {
    // Trying each start on its own could take quadratic time.
    constexpr int most_refused = 8;
    for (int refused = 0; from <= text.size();) {
      const std::optional<Extent> match = search(*regex_, text, from, anchored, 0);
      if (!match) break;
      // A match of \B may begin inside a character. The search then goes on after that character.
      if ((from = binary_ ? match->begin : outside_character(text, from, match->begin)) != match->begin) continue;
      if (may_end_match(end_, text, match->end, binary_)) return match;
      const bool is_last = anchored || refused++ == most_refused;
      const std::optional<Extent> word = search(with_word_end(), text, match->begin, anchored || !is_last, 1);
      if (word || is_last) return word;
      from = match->begin + decode_element(text.substr(match->begin), binary_).size;
    }
    return std::nullopt;
  }

  void find_groups(std::string_view text, Extent match, std::span<Extent> groups) override {
    const re2::StringPiece all = piece_of(text);
    parts_.assign(groups.size() + 1, {});
    regex_->Match(all, match.begin, match.end, RE2::ANCHOR_BOTH, parts_.data(), static_cast<int>(parts_.size()));
    for (std::size_t group = 0; group < groups.size(); ++group) groups[group] = extent_of(parts_[group + 1], all);
  }

  bool occurs_in(std::string_view text) override {
    if (end_ == MatchEnd::word) return Searcher::occurs_in(text);
    return regex_->Match(piece_of(text), 0, text.size(), RE2::UNANCHORED, nullptr, 0);
  }

  std::size_t find_line(std::string_view lines, std::size_t from) override {
    if (!within_lines_) {
      RE2::Options options = regex_->options();
      options.set_never_nl(true);
      within_lines_ = std::make_unique<RE2>(enclosed(*regex_, "(?m:"), options);
    }
    if (!within_lines_->ok()) return from;
    return search(*within_lines_, lines, from, false, 0).value_or(Extent{lines.size(), 0}).begin;
  }

 private:
  static Extent extent_of(const re2::StringPiece& part, const re2::StringPiece& all) {
    if (part.data() == nullptr) return no_extent;
    const auto begin = static_cast<std::size_t>(part.data() - all.data());
    return {begin, begin + part.size()};
  }

  static std::optional<Extent> search(const RE2& regex, std::string_view text, std::size_t from, bool anchored,
                                      int group) {
    const re2::StringPiece all = piece_of(text);
    std::array<re2::StringPiece, 2> parts;
    if (!regex.Match(all, from, all.size(), anchored ? RE2::ANCHOR_START : RE2::UNANCHORED, parts.data(), group + 1))
      return std::nullopt;
    return extent_of(parts[static_cast<std::size_t>(group)], all);
  }

  // Its first group is the match. The class takes milliseconds to compile, and is seldom needed.
  const RE2& with_word_end() {
    if (!with_word_end_) {
      RE2::Options options = regex_->options();
      options.set_max_mem(2 * options.max_mem());
      with_word_end_ = std::make_unique<RE2>(
          enclosed(*regex_, "(") + (binary_ ? R"((?:\W|\z))" : R"((?:[^\pL\pM0-9_]|\z))"), options);
    }
    return *with_word_end_;
  }

  const std::shared_ptr<const RE2> regex_;
  const MatchEnd end_;
  const bool binary_;
  std::unique_ptr<RE2> with_word_end_;
  std::unique_ptr<RE2> within_lines_;
  std::vector<re2::StringPiece> parts_;
};

class Regex final : public Pattern {
 public:
  Regex(std::unique_ptr<RE2> regex, MatchEnd end, bool binary) : regex_(std::move(regex)), end_(end), binary_(binary) {
    description = "%{" + regex_->pattern() + "}%";
    traits = read_traits(regex_->pattern(), binary);
    traits.groups.resize(static_cast<std::size_t>(regex_->NumberOfCapturingGroups()));
    for (const auto& [number, name] : regex_->CapturingGroupNames())
      traits.groups[static_cast<std::size_t>(number) - 1] = name;
    if (end != MatchEnd::word) return;
    const bool is_choice = traits.outline.kind == Outline::Kind::choice;
    for (Outline& part : is_choice ? std::span(traits.outline.parts) : std::span(&traits.outline, 1))
      part.parts.push_back(Outline::of_assertion(Assertion::word_end));
  }

  std::unique_ptr<Searcher> make_searcher() const override {
    const bool is_own = std::this_thread::get_id() == maker_;
    return std::make_unique<RegexSearcher>(
        is_own ? regex_ : std::make_shared<RE2>(regex_->pattern(), regex_->options()), end_, binary_);
  }

 private:
  const std::shared_ptr<const RE2> regex_;
  const MatchEnd end_;
  const bool binary_;
  const std::thread::id maker_ = std::this_thread::get_id();
};

}  // namespace

SharedPattern make_regex(std::span<const RegexSource> sources, MatchEnd end, bool binary) {
  std::unique_ptr<RE2> regex;
  std::string joined;
  for (const RegexSource& source : sources) {
    regex = compile_or_explain(source, binary);
    joined += (joined.empty() ? "" : "|") + enclosed(*regex, "(?:") + (end == MatchEnd::text ? "\\z" : "");
  }
  if (sources.size() > 1 || end == MatchEnd::text)
    regex = compile_or_explain({joined, sources.back().location, false}, binary);
  const std::map<std::string, int>& names = regex->NamedCapturingGroups();
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (std::none_of(names.begin(), name, [&](const auto& other) { return equal_caseless(other.first, name->first); }))
      continue;
    throw Error(ErrorKind::syntax, invalid_regex.data(),
                "two groups are called " + name->first + " in different case, which words ignore",
                sources.back().location);
  }
  return std::make_shared<Regex>(std::move(regex), end, binary);
}

}  // namespace parse
