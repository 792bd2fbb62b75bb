// A regular expression goes back into a choice or a loop only when what follows it fails. That makes no difference if
// what follows cannot fail, or cannot begin where another pass or another alternative could.
#include "engine/patterns/outline.hpp"

#include <algorithm>

namespace parse {
namespace {

using Kind = Outline::Kind;

// Characters, with all those from 256 taken as one.
using Rough = std::bitset<257>;

Rough rough(const CharSet& set) {
  Rough members;
  for (std::size_t code = 0; code < 256; ++code) members[code] = set.low()[code];
  return members.set(256, set.beyond_ascii() != CharSet::Share::none);
}

// All of the pattern that comes after some point.
struct Rest {
  Rough first = ~Rough();  // before any other character it fails
  bool is_sure = true;
  bool needs_boundary = false;
};

class DeterminismCheck {
 public:
  bool holds() const { return holds_; }

  // Gives the rest that begins with the outline.
  Rest before(const Outline& outline, Rest rest) {
    if (!require(steps_-- > 0)) return rest;
    switch (outline.kind) {
      case Kind::element: return {rough(outline.set), false};
      case Kind::sequence:
      case Kind::group:
        for (auto part = outline.parts.rbegin(); part != outline.parts.rend(); ++part) rest = before(*part, rest);
        return rest;
      case Kind::choice: return before_choice(outline, rest);
      case Kind::repeat: return before_repeat(outline, rest);
      case Kind::assertion: break;
    }
    if (outline.assertion == Assertion::text_end) rest.first.reset();
    if (outline.assertion == Assertion::line_end) rest.first &= Rough().set('\n');
    if (outline.assertion == Assertion::word_end) rest.first &= ~rough(ascii_word_characters());
    return {rest.first, false, rest.needs_boundary || outline.assertion == Assertion::boundary};
  }

 private:
  bool require(bool condition) { return holds_ = holds_ && condition; }

  // Whether the two differ at some character before either ends, as "for" and "foo" do.
  static bool part_ways(const Outline& one, const Outline& other) {
    if (one.kind != Kind::sequence || other.kind != Kind::sequence) return false;
    for (std::size_t index = 0; index < std::min(one.parts.size(), other.parts.size()); ++index) {
      const Outline& mine = one.parts[index];
      const Outline& theirs = other.parts[index];
      if (mine.kind != Kind::element || theirs.kind != Kind::element) return false;
      if ((mine.set.low() & theirs.set.low()).none() && !(rough(mine.set) & rough(theirs.set))[256]) return true;
    }
    return false;
  }

  Rest before_choice(const Outline& choice, const Rest& rest) {
    Rest any{{}, false};
    std::vector<Rough> firsts;
    for (const Outline& part : choice.parts) {
      const Rest one = before(part, rest);
      for (std::size_t earlier = 0; !rest.is_sure && holds_ && earlier < firsts.size(); ++earlier) {
        const Outline& other = choice.parts[earlier];
        require(!may_be_empty(other) && ((firsts[earlier] & one.first).none() || part_ways(other, part)));
      }
      firsts.push_back(one.first);
      any = {any.first | one.first, any.is_sure || one.is_sure};
    }
    return any;
  }

  Rest before_repeat(const Outline& repeat, const Rest& rest) {
    const Outline& body = repeat.parts.front();
    if (!require(!may_be_empty(body))) return rest;
    const Rough first = before(body, rest).first;
    if (repeat.least > 1) before(body, {first, false});
    if (repeat.least < repeat.most) {
      if (repeat.most > 1) before(body, {first | rest.first, rest.is_sure});
      // Giving back some of a word would end between two of its characters.
      const bool ends_word = rest.needs_boundary && repeat.least > 0 && body.kind == Kind::element &&
                             (first & ~rough(ascii_word_characters())).none();
      require((first & rest.first).none() || ends_word || (rest.is_sure && !repeat.is_lazy));
    }
    return repeat.least > 0 ? Rest{first, false} : Rest{first | rest.first, rest.is_sure};
  }

  bool holds_ = true;
  int steps_ = 20'000;  // a loop's body is looked at several times
};

bool has_group(const Outline& outline) {
  return outline.kind == Kind::group || std::ranges::any_of(outline.parts, has_group);
}

}  // namespace

CharSet ascii_word_characters() { return CharSet::of_ranges({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}); }

bool may_be_empty(const Outline& outline) {
  if (outline.kind == Kind::element) return false;
  if (outline.kind == Kind::choice) return std::ranges::any_of(outline.parts, may_be_empty);
  return (outline.kind == Kind::repeat && outline.least == 0) || std::ranges::all_of(outline.parts, may_be_empty);
}

bool is_deterministic(const Outline& outline) {
  DeterminismCheck check;
  check.before(outline, {});
  return check.holds();
}

bool has_unsure_group(const Outline& outline) {
  const bool is_sure = outline.kind == Kind::sequence || outline.kind == Kind::group;
  return std::ranges::any_of(outline.parts, is_sure ? has_unsure_group : has_group);
}

bool is_anchored(const Outline& outline) {
  switch (outline.kind) {
    case Kind::assertion: return outline.assertion == Assertion::text_start;
    case Kind::choice: return std::ranges::all_of(outline.parts, is_anchored);
    case Kind::sequence:
    case Kind::group: return !outline.parts.empty() && is_anchored(outline.parts.front());
    case Kind::element:
    case Kind::repeat: break;
  }
  return false;
}

}  // namespace parse
