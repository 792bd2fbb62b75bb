// The rule tree is of no use here: it has lost the names of sets, and whatever does not bear on the result. So this
// reads the blocks, and guesses, much as the builder does, what a word that changes will hold.
#include "cli/diagram/rule_reader.hpp"

#include <map>

#include "cli/diagram/labels.hpp"
#include "cli/text/text.hpp"
#include "engine/eval/syntax.hpp"
#include "engine/rules/arguments.hpp"
#include "engine/rules/rule_scan.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"

namespace parse::cli::diagram {
namespace {

constexpr std::size_t longest_joined_label = 40;
constexpr std::size_t longest_set_label = 24;
constexpr std::size_t most_rules_drawn_twice = 50;

std::unique_ptr<Track> owned(Track track) { return std::make_unique<Track>(std::move(track)); }
Track box(BoxKind kind, std::string text, std::string tooltip = {}) {
  return {Box{kind, std::move(text), std::move(tooltip)}};
}
Track bypass(Track body) { return {Bypass{owned(std::move(body))}}; }
Track loop(std::string label, Track body) { return {Loop{std::move(label), owned(std::move(body))}}; }

// `not behind` and `keep copy name` read well as one label.
Track frame(FrameKind kind, std::string label, Track body) {
  Frame* inner = std::get_if<Frame>(&body.form);
  const bool joins = inner != nullptr && inner->kind == kind && (kind == FrameKind::test || kind == FrameKind::capture);
  if (!joins || label.size() + inner->label.size() > longest_joined_label)
    return {Frame{kind, std::move(label), owned(std::move(body))}};
  inner->label = concat(label, ' ', inner->label);
  return body;
}

Track repeated(Counts counts, Track body) {
  if (counts.most == 0) return frame(FrameKind::setting, "0 times", std::move(body));
  if (counts.most > 1) body = loop(label_of(counts), std::move(body));
  return counts.least == 0 ? bypass(std::move(body)) : std::move(body);
}

// Lingukit makes a word for each capture, as in `sum:left`, whose block has no place in the text but the word's own.
bool is_capture(const Value& word, const Value& block) {
  return word.has(Value::rule_name) && (!block.location() || block.location().number == word.location().number);
}

class RuleReader {
 public:
  RuleReader(Runtime& runtime, const Value& rules, bool binary)
      : runtime_(runtime), scan_(runtime, rules, binary), binary_(binary) {}

  std::deque<Diagram> read(const Value& rules) {
    if (scan_.regex_fault()) throw Error(*scan_.regex_fault());
    const Value first = rules.items().size() == 1 ? rules.items().front() : Value();
    const bool is_name = is_plain_word(first) && runtime_.slot(first).is(Type::block);
    is_name ? id_of(mold(first), runtime_.slot(first)) : id_of("rules", rules);
    // Reading one diagram adds others.
    for (std::size_t done = 0; done < diagrams_.size(); ++done) {  // NOLINT(modernize-loop-convert)
      diagrams_[done].track = alternatives(diagrams_[done].block);
    }
    return std::move(diagrams_);
  }

 private:
  using Place = std::pair<const HeapObject*, std::size_t>;

  static Place place_of(const Value& block) { return {block.heap_object(), block.index()}; }
  static bool is_plain_word(const Value& value) { return value.is(Type::word) && !is_reserved(keyword_of(value)); }

  std::string id_of(const std::string& name, const Value& block) {
    const auto [entry, is_new] = ids_.try_emplace({place_of(block), Symbol::intern(name).identity});
    if (!is_new) return entry->second;
    std::string id = "rule-";
    for (const char byte : name) id += is_ascii(byte) && std::isalnum(byte) != 0 ? byte : '-';
    if (const int uses = ++id_uses_[id]; uses > 1) id += '_' + std::to_string(uses);
    diagrams_.push_back({name, id, block});
    return entry->second = id;
  }

  Track link(const std::string& name, const Value& block) { return {Box{BoxKind::rule, name, {}, id_of(name, block)}}; }

  // Code can put a block into itself, or into so many places that drawing it in each would never end.
  Track in_place(const Value& block, const std::string& name = "[…]") {
    return sizes_[place_of(block)] > most_rules_drawn_twice ? link(name, block) : alternatives(block);
  }

  Track alternatives(const Value& block) {
    kept_.push_back(block);
    sizes_[place_of(block)] = unbounded;
    const std::size_t before = rules_read_;
    RuleCursor cursor{&block.as_block(), block.index()};
    std::vector<Track> tracks;
    do {
      tracks.push_back(sequence(cursor));
    } while (cursor.seek_alternative());
    sizes_[place_of(block)] = rules_read_ - before;
    return tracks.size() == 1 ? std::move(tracks.front()) : Track{Choice{std::move(tracks)}};
  }

  Track sequence(RuleCursor& cursor) {
    const DepthGuard guard("a rule", cursor.at_end() ? SourceLocation() : cursor.peek().location());
    std::vector<Track> steps;
    while (!cursor.at_sequence_end()) {
      if (cursor.next_keyword() == Keyword::match_case) {
        const std::string label = label_of(cursor.take_use(cursor.take()));
        steps.push_back(frame(FrameKind::setting, label, sequence(cursor)));
      } else {
        steps.push_back(rule(cursor));
      }
    }
    return as_track(std::move(steps));
  }

  static Track as_track(std::vector<Track> steps) {
    return steps.size() == 1 ? std::move(steps.front()) : Track{Sequence{std::move(steps)}};
  }

  Track operand(const Value& keyword, RuleCursor& cursor) {
    cursor.expect_rule(keyword);
    std::vector<Track> steps;
    while (cursor.at_leading_mark()) steps.push_back(rule(cursor));
    steps.push_back(rule(cursor));
    return as_track(std::move(steps));
  }

  Track rule(RuleCursor& cursor) {
    const DepthGuard guard("a rule", cursor.peek().location());
    ++rules_read_;
    const bool counts = at_count(cursor);
    const Value first = cursor.take();
    if (counts) return counted(first, cursor);
    if (!first.is(Type::word)) return value_rule(first, first);
    const Keyword keyword = keyword_of(first);
    const Type held = runtime_.slot(first).type();
    if (is_reserved(keyword) || (is_added(keyword) && held == Type::unset && !scan_.is_variable(first)))
      return keyword_rule(first, cursor);
    return held == Type::syntax ? custom_form(cursor) : word_rule(first);
  }

  bool at_count(RuleCursor cursor) {
    if (cursor.at_end()) return false;
    const Value value = cursor.take();
    if (!is_plain_word(value)) return value.is(Type::integer);
    if (!scan_.is_variable(value)) return runtime_.slot(value).is(Type::integer);
    if (cursor.at_sequence_end()) return false;
    // No guard corrects a wrong guess here, so one without grounds is made only for the idiom `size skip`.
    const std::optional<WordRole> guess = scan_.guess(value);
    return guess ? guess == WordRole::count : cursor.next_keyword() == Keyword::skip;
  }

  Track counted(const Value& first, RuleCursor& cursor) {
    const Value second = at_count(cursor) ? cursor.take() : first;
    Track body = operand(first, cursor);
    const auto varies = [&](const Value& count) { return count.is(Type::word) && scan_.is_variable(count); };
    const auto number = [&](const Value& count) {
      return (count.is(Type::word) ? runtime_.slot(count) : count).as_integer();
    };
    if (!varies(first) && !varies(second))
      return repeated(checked_counts(first, number(first), number(second)), std::move(body));
    const std::string range = identical(first, second) ? mold(first) : concat(mold(first), " to ", mold(second));
    body = loop(range + " times", std::move(body));
    return varies(first) || number(first) == 0 ? bypass(std::move(body)) : std::move(body);
  }

  Track custom_form(RuleCursor& cursor) {
    const std::size_t start = cursor.index - 1;
    const Expansion expansion = expand_rule_form(runtime_, cursor.rest(), start);
    const std::span<const Value> written = cursor.rest().at(start).items();
    const std::string label = label_of(written.first(std::min(written.size(), expansion.end - start)));
    cursor.index = expansion.end;
    return frame(FrameKind::setting, label, in_place(expansion.rule));
  }

  Track word_rule(const Value& word) {
    const Value held = runtime_.slot(word);
    const std::string name(word.symbol().name());
    if (held.is(Type::block)) {
      // Lingukit's `..` looks for the next element through a word that stands nowhere in the text.
      if (word.has(Value::rule_name) && !word.location()) return in_place(held, name);
      if (is_capture(word, held)) return frame(FrameKind::capture, "as " + name, in_place(held, name));
      return link(name, held);
    }
    // Code that names a set could change it, but nearly always looks something up.
    const bool varies = held.is(Type::bitset) ? scan_.sets(word) : scan_.is_variable(word);
    if (varies || (held.is(Type::unset) && scan_.code().is_opaque()))
      return box(BoxKind::variable, name, "gets its value while the rules run");
    if (!held.is(Type::unset)) return value_rule(word, held);
    // A rule that -r picks may well lack a word that another rule sets, and is still worth seeing.
    if (unset_words_.emplace(word).second) runtime_.warn(name + " has no value");
    return box(BoxKind::unset, name, "has no value");
  }

  // `source` is the value in the rules, and `value` what it stands for.
  Track value_rule(const Value& source, const Value& value) {
    if (value.is(Type::block)) return in_place(value);
    const bool is_code = value.is(Type::paren) || value.is(Type::set_word) || value.is(Type::get_word);
    if (!is_code && (!is_terminal(value.type()) || is_any_function(value.type()))) throw_not_a_rule(source, value);
    const bool is_set = value.is(Type::bitset) || value.is(Type::datatype) || value.is(Type::typeset);
    const BoxKind kind = is_code ? BoxKind::code : is_set ? BoxKind::set : BoxKind::literal;
    const std::string text = value.is(Type::bitset) ? members_of(value) : label_of(value);
    if (source.is(Type::word)) return box(kind, std::string(source.symbol().name()), text);
    if (!value.is(Type::bitset) || text.size() <= longest_set_label) return box(kind, text);
    return box(kind, text.substr(0, text.rfind(' ', longest_set_label)) + " …", text);
  }

  // Listing a set with Unicode categories is slow.
  const std::string& members_of(const Value& set) {
    const auto [entry, is_new] = members_.try_emplace(set.heap_object());
    if (is_new) entry->second = label_of(kept_.emplace_back(set).as_char_set());
    return entry->second;
  }

  Track keyword_rule(const Value& word, RuleCursor& cursor) {
    const KeywordUse use =
        cursor.take_use(word, keyword_of(word), [&](const Value& next) { return scan_.guess(next) == WordRole::mark; });
    const std::string label = label_of(use);
    switch (use.keyword) {
      case Keyword::none: return {};
      case Keyword::opt: return bypass(operand(word, cursor));
      case Keyword::any: return bypass(loop("", operand(word, cursor)));
      case Keyword::some: return loop("", operand(word, cursor));
      case Keyword::repeat_while: return bypass(loop(label, operand(word, cursor)));
      case Keyword::negate:
      case Keyword::ahead: return frame(FrameKind::test, label, operand(word, cursor));
      case Keyword::behind: return behind(use);
      case Keyword::to:
      case Keyword::thru: return frame(FrameKind::search, label, operand(word, cursor));
      case Keyword::into:
      case Keyword::match_case: return frame(FrameKind::setting, label, operand(word, cursor));
      case Keyword::within: return within(word, cursor);
      case Keyword::keep:
      case Keyword::keep_as:
        if (!cursor.at_end() && cursor.peek().is(Type::paren))
          return box(BoxKind::code, concat(label, ' ', label_of(cursor.take())));
        [[fallthrough]];
      case Keyword::set:
      case Keyword::copy:
      case Keyword::collect:
      case Keyword::mark_as: return frame(FrameKind::capture, label, operand(word, cursor));
      case Keyword::remove:
      case Keyword::insert:
      case Keyword::change: return edit(use, cursor);
      case Keyword::quote: return box(BoxKind::literal, label);
      case Keyword::condition: return box(BoxKind::code, label);
      case Keyword::one_of:
      case Keyword::none_of:
      case Keyword::number: return box(BoxKind::set, label);
      case Keyword::regex:
        // That of -E or --strings has no text in the rules.
        if (use.argument.is(Type::integer))
          return box(BoxKind::regex, pattern_of(runtime_, use.argument, binary_)->description);
        return box(BoxKind::regex, label, use.argument.is(Type::word) ? label_of(runtime_.slot(use.argument)) : "");
      case Keyword::skip:
      case Keyword::end:
      case Keyword::fail:
      case Keyword::stop:
      case Keyword::reject:
      case Keyword::line_start:
      case Keyword::line_end:
      case Keyword::boundary:
      case Keyword::commit:
      case Keyword::parse_name:
      case Keyword::lines:
      case Keyword::drop: return box(BoxKind::keyword, label);
      case Keyword::plain:
      case Keyword::bar:
      case Keyword::only:
      case Keyword::pick:
      case Keyword::after: break;
    }
    throw_not_a_rule(word, word);
  }

  Track behind(const KeywordUse& use) {
    const Value target = Value::block({use.argument});
    RuleCursor cursor{&target.as_block()};
    return frame(FrameKind::test, mold(use.word), operand(use.word, cursor));
  }

  Track within(const Value& word, RuleCursor& cursor) {
    std::vector<Track> steps;
    for (const char* part : {"this window", "match"})
      steps.push_back(frame(FrameKind::setting, part, operand(word, cursor)));
    return frame(FrameKind::setting, mold(word), as_track(std::move(steps)));
  }

  Track edit(const KeywordUse& use, RuleCursor& cursor) {
    Track body = use.takes_rule() ? operand(use.word, cursor) : Track();
    std::string label = label_of(use);
    if (use.row().action == Action::puts_in)
      label += concat(use.takes_rule() ? " … " : " ", label_of(cursor.take_replacement(use.word)));
    return use.takes_rule() ? frame(FrameKind::edit, label, std::move(body)) : box(BoxKind::code, label);
  }

  Runtime& runtime_;
  RuleScan scan_;
  const bool binary_;
  std::deque<Diagram> diagrams_;
  std::map<std::pair<Place, std::uint32_t>, std::string> ids_;  // by block and name
  std::map<std::string, int> id_uses_;
  std::size_t rules_read_ = 0;
  std::map<Place, std::size_t> sizes_;  // in rules; unbounded while the block is being read
  std::map<const HeapObject*, std::string> members_;
  std::vector<Value> kept_;  // so that no address in those maps is used again
  WordSet unset_words_;
};

}  // namespace

std::deque<Diagram> read_diagrams(Runtime& runtime, const Value& rules, bool binary) {
  return RuleReader(runtime, rules, binary).read(rules);
}

}  // namespace parse::cli::diagram
