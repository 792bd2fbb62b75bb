#include "engine/rules/outline_nodes.hpp"

namespace parse {
namespace {

static_assert(Outline::no_most == unbounded);

class OutlineTranslator {
 public:
  OutlineTranslator(RuleTree& tree, const PatternUse& use) : tree_(tree), use_(use) {}

  Node* translate(const Outline& outline) {
    const auto inner = [&] { return translate(outline.parts.front()); };
    switch (outline.kind) {
      case Outline::Kind::element: return tree_.add_set(outline.set);
      case Outline::Kind::sequence: return sequence(outline);
      case Outline::Kind::choice: {
        std::vector<Node*> alternatives;
        for (const Outline& part : outline.parts) alternatives.push_back(translate(part));
        return tree_.add(NodeKind::choice, std::move(alternatives));
      }
      case Outline::Kind::repeat:
        return outline.most == 0 ? tree_.add(NodeKind::empty)
                                 : tree_.add_repeat({outline.least, outline.most}, inner());
      case Outline::Kind::group:
        if (!use_.is_lowered || !use_.wants_groups) return inner();
        return tree_.add(NodeKind::group, {inner()}, GroupNumber{outline.group});
      case Outline::Kind::assertion: break;
    }
    return use_.is_lowered ? test(outline.assertion) : tree_.add(NodeKind::empty);
  }

 private:
  // Empty unless it is an element with one member.
  std::string bytes_of(const Outline& outline) const {
    if (outline.kind != Outline::Kind::element || outline.set.low().count() > 1) return {};
    const std::vector<CharSet::Range> ranges = outline.set.ranges();
    if (ranges.size() != 1 || ranges[0].first != ranges[0].last) return {};
    return tree_.binary ? std::string(1, static_cast<char>(ranges[0].first)) : encode(ranges[0].first);
  }

  Node* sequence(const Outline& outline) {
    std::vector<Node*> items;
    for (const Outline& part : outline.parts) {
      std::string bytes = bytes_of(part);
      if (bytes.empty()) {
        items.push_back(translate(part));
      } else if (!items.empty() && items.back()->kind == NodeKind::literal) {
        std::get<Literal>(items.back()->detail).bytes += bytes;
      } else {
        items.push_back(tree_.add_leaf(NodeKind::literal, Literal{std::move(bytes), true}));
      }
    }
    return items.empty() ? tree_.add(NodeKind::empty) : tree_.add(NodeKind::sequence, std::move(items));
  }

  Node* is(bool wanted, Node* test) { return wanted ? test : tree_.add(NodeKind::negate, {test}); }
  Node* after(const CharSet& set) { return tree_.add_leaf(NodeKind::behind, Terminal{Value::bitset(set), true}); }
  Node* before(const CharSet& set) { return tree_.add(NodeKind::ahead, {tree_.add_set(set)}); }

  Node* test(Assertion assertion) {
    switch (assertion) {
      case Assertion::text_start: return is(false, after(~CharSet()));
      case Assertion::text_end: return tree_.add(NodeKind::end);
      case Assertion::line_start: return is(false, after(~CharSet::of('\n')));
      case Assertion::line_end: return is(false, tree_.add_set(~CharSet::of('\n')));
      case Assertion::word_end: return is(false, tree_.add_set(word_characters(tree_.binary)));
      case Assertion::boundary:
      case Assertion::no_boundary: break;
    }
    const CharSet word = ascii_word_characters();
    const auto side = [&](bool word_follows) {
      const bool word_precedes = word_follows == (assertion == Assertion::no_boundary);
      return tree_.add(NodeKind::sequence, {is(word_follows, before(word)), is(word_precedes, after(word))});
    };
    return tree_.add(NodeKind::choice, {side(true), side(false)});
  }

  RuleTree& tree_;
  const PatternUse& use_;
};

}  // namespace

Node* outline_node(RuleTree& tree, const PatternUse& use) {
  return OutlineTranslator(tree, use).translate(use.pattern->traits.outline);
}

}  // namespace parse
