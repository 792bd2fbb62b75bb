// Shapes come from following every path through the rules for a few bytes. A path that meets anything hard to
// foresee just ends there, since a shorter shape is still right.
#include "engine/rules/shapes.hpp"

#include <algorithm>
#include <array>

#include "engine/scan/run_scanner.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// Longer shapes are tried first, and given up when there are too many of them.
struct ShapeBounds {
  std::size_t length;
  std::size_t count;
};
constexpr std::array<ShapeBounds, 6> shape_bounds{{{16, 12}, {8, 32}, {5, 64}, {4, 2048}, {2, 2048}, {1, 2048}}};
constexpr std::size_t steps_for_each_shape = 40;
constexpr std::size_t most_required_candidates = 12;

// What is left of a path. A null node ends the shape.
struct PathStep {
  const Node* node;
  std::size_t progress;  // children, elements or passes that are done
  const PathStep* next;
};

class ShapeWalker {
 public:
  ShapeWalker(bool binary, ShapeBounds bounds)
      : binary_(binary), bounds_(bounds), steps_(bounds.count * steps_for_each_shape) {}

  void walk(const PathStep* step) {
    if (overflowed_ || blind_) return;
    if (step == nullptr || shape_.size() >= bounds_.length) return finish();
    if (steps_ == 0 || depth_ == deepest_walk) {
      overflowed_ = true;
      return;
    }
    --steps_;
    ++depth_;
    visit(*step->node, step->progress, step->next);
    --depth_;
  }

  bool overflowed() const { return overflowed_ && !blind_; }
  std::vector<Shape> take_shapes() { return blind_ ? std::vector<Shape>() : std::move(shapes_); }

 private:
  static constexpr std::size_t deepest_walk = 400;

  void then(const Node& node, const PathStep* next, std::size_t progress = 0) {
    const PathStep step{&node, progress, next};
    walk(&step);
  }

  void visit(const Node& node, std::size_t progress, const PathStep* next) {
    const PathStep again{&node, progress + 1, next};
    switch (node.kind) {
      case NodeKind::fail: return;
      case NodeKind::set: return element(node.as<CharSet>(), next);
      case NodeKind::literal: return literal(node, progress, next);
      case NodeKind::sequence:
        return progress == node.children.size() ? walk(next) : then(*node.children[progress], &again);
      case NodeKind::choice:
        for (const Node* child : node.children) then(*child, next);
        return;
      case NodeKind::repeat:
        if (progress >= node.counts().least) walk(next);
        if (progress < node.counts().most)
          then(node.child(), node.child().facts.nullable && node.counts().most > 1 ? nullptr : &again);
        return;
      case NodeKind::named:
      case NodeKind::part:
      case NodeKind::number:
      case NodeKind::discard:
      case NodeKind::group:
      case NodeKind::watched: return then(node.child(), next);
      case NodeKind::call: return node.rule().left_recursive ? finish() : then(*node.rule().body, next);
      case NodeKind::ahead:
        if (node.facts.pure() && (!shape_.empty() || node.child().facts.nullable)) return walk(next);
        return then(node.child(), nullptr);
      case NodeKind::pattern: return then(node.child(), node.as<PatternUse>().wants_groups ? nullptr : next);
      case NodeKind::within:
      case NodeKind::copy:
      case NodeKind::set_word:
      case NodeKind::keep:
      case NodeKind::keep_pick:
      case NodeKind::keep_copy:
      case NodeKind::change: return then(node.child(), nullptr);
      case NodeKind::recheck: return node.as<Handover>().always ? finish() : then(node.child(), nullptr);
      case NodeKind::empty:
      case NodeKind::negate:
      case NodeKind::behind:
      case NodeKind::line_start:
      case NodeKind::line_end:
      case NodeKind::lines:
      case NodeKind::boundary: return node.facts.pure() ? walk(next) : finish();
      case NodeKind::end:
      case NodeKind::terminal:
      case NodeKind::loop:
      case NodeKind::counted:
      case NodeKind::records:
      case NodeKind::to:
      case NodeKind::thru:
      case NodeKind::commit:
      case NodeKind::stop:
      case NodeKind::code:
      case NodeKind::condition:
      case NodeKind::mark:
      case NodeKind::jump:
      case NodeKind::collect:
      case NodeKind::keep_value:
      case NodeKind::pick_value:
      case NodeKind::change_at_mark:
      case NodeKind::insert_at_mark:
      case NodeKind::guard:
      case NodeKind::drop:
      case NodeKind::raise: return finish();
    }
  }

  // `offset` counts bytes of the literal.
  void literal(const Node& node, std::size_t offset, const PathStep* next) {
    if (offset == node.as<Literal>().bytes.size()) return walk(next);
    const LiteralElement first = literal_element(node.as<Literal>(), offset, binary_);
    const PathStep rest{&node, offset + first.size, next};
    element(first.set, &rest);
  }

  void element(const CharSet& set, const PathStep* next) {
    const ByteSet first = first_bytes(set, binary_);
    const ByteSet single = binary_ ? first : first << 128 >> 128;
    if (single.any()) extend({single}, next);
    if (first == single) return;
    const auto members = set.few_beyond_ascii(256);
    if (!members) return extend({first & ~single}, nullptr);
    std::array<Shape, 5> by_size;
    for (const char32_t code : *members) {
      const std::string bytes = encode(code);
      Shape& shape = by_size[bytes.size()];
      shape.resize(bytes.size());
      for (std::size_t index = 0; index < bytes.size(); ++index)
        shape[index].set(static_cast<unsigned char>(bytes[index]));
    }
    for (const Shape& shape : by_size) {
      if (!shape.empty()) extend(shape, next);
    }
  }

  void extend(const Shape& more, const PathStep* next) {
    const std::size_t size = shape_.size();
    shape_.insert(shape_.end(), more.begin(), more.end());
    walk(next);
    shape_.resize(size);
  }

  void finish() {
    blind_ = blind_ || shape_.empty();
    const auto covers = [&](const Shape& known) {
      return known.size() <= shape_.size() &&
             std::equal(known.begin(), known.end(), shape_.begin(),
                        [](auto& wide, auto& narrow) { return (narrow & ~wide).none(); });
    };
    if (std::none_of(shapes_.rbegin(), shapes_.rend(), covers)) shapes_.push_back(shape_);
    overflowed_ = overflowed_ || shapes_.size() > bounds_.count;
  }

  bool binary_;
  ShapeBounds bounds_;
  std::size_t steps_;
  std::size_t depth_ = 0;
  Shape shape_;
  std::vector<Shape> shapes_;
  bool overflowed_ = false;
  bool blind_ = false;  // some path needs nothing of the input
};

std::vector<Shape> shapes_of_path(const PathStep& path, bool binary) {
  for (const ShapeBounds bounds : shape_bounds) {
    ShapeWalker walker(binary, bounds);
    walker.walk(&path);
    if (!walker.overflowed()) return walker.take_shapes();
  }
  return {};
}

class RequirementFinder {
 public:
  explicit RequirementFinder(bool binary) : binary_(binary) {}

  // Looks at each point that every match passes, and tells whether the points after the node count too.
  bool visit(const Node& node, const PathStep* next) {
    switch (node.kind) {
      case NodeKind::sequence:
        for (std::size_t index = 0; index < node.children.size(); ++index) {
          const PathStep rest{&node, index + 1, next};
          if (!visit(*node.children[index], &rest)) return false;
        }
        return true;
      case NodeKind::named:
      case NodeKind::part:
      case NodeKind::watched:
      case NodeKind::commit:
      case NodeKind::group:
      case NodeKind::keep:
      case NodeKind::keep_pick:
      case NodeKind::thru: return visit(node.child(), next);
      case NodeKind::pattern:
      case NodeKind::within:
      case NodeKind::to:
      case NodeKind::ahead:
      case NodeKind::copy:
      case NodeKind::set_word:
      case NodeKind::keep_copy:
      case NodeKind::change: visit(node.child(), nullptr); break;
      // What is not looked into is one point, which is right for any kind.
      default: consider({&node, 0, next});
    }
    return !node.facts.has(runs_code | sets_words | moves_input | raises_error | reads_words);
  }

  std::vector<std::vector<Shape>> take_found() {
    std::ranges::stable_sort(found_, {}, expected_rate);
    return std::move(found_);
  }

 private:
  void consider(const PathStep& path) {
    if (path.node->facts.nullable && path.node->facts.first_set.none()) return;
    if (++candidates_ > most_required_candidates) return;
    std::vector<Shape> shapes = shapes_of_path(path, binary_);
    if (!shapes.empty()) found_.push_back(std::move(shapes));
  }

  bool binary_;
  std::size_t candidates_ = 0;
  std::vector<std::vector<Shape>> found_;
};

}  // namespace

std::vector<Shape> leading_shapes(const Node& node, bool binary) { return shapes_of_path({&node, 0, nullptr}, binary); }

std::vector<Shape> literal_shapes(std::string_view bytes, bool exact_case, bool binary) {
  const std::size_t valid = binary ? bytes.size() : valid_prefix(bytes);
  const Literal valid_part{std::string(bytes.substr(0, std::max<std::size_t>(valid, 1))), exact_case || valid == 0};
  const Node literal{NodeKind::literal, valid_part, {}, {}};
  return leading_shapes(literal, binary || valid == 0);
}

std::vector<std::vector<Shape>> required_shapes(const Node& node, bool binary) {
  RequirementFinder finder(binary);
  finder.visit(node, nullptr);
  return finder.take_found();
}

}  // namespace parse
