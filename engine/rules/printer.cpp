// The text follows the dialect, but writes sets as <a-z> and is not meant to be read back.
#include "engine/rules/printer.hpp"

#include <algorithm>

#include "engine/rules/terminals.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

std::string print_byte(std::size_t byte) {
  if (byte > ' ' && byte < 127) return {static_cast<char>(byte)};
  return "^(" + hexadecimal(byte, 2) + ")";
}

std::string print_ranges(const ByteSet& bytes, std::size_t end) {
  std::string text;
  for (std::size_t first = 0; first < end; ++first) {
    if (!bytes[first]) continue;
    std::size_t last = first;
    while (last + 1 < end && bytes[last + 1]) ++last;
    text += print_byte(first) + (last > first + 1 ? "-" : "") + (last > first ? print_byte(last) : "");
    first = last;
  }
  return text;
}

class TreePrinter {
 public:
  explicit TreePrinter(const RuleTree& tree) : tree_(tree) {}

  std::string rule_name(const Rule& rule) const {
    if (rule.name.is(Type::word)) return mold(rule.name);
    return "rule-" +
           std::to_string(std::find(tree_.called.begin(), tree_.called.end(), &rule) - tree_.called.begin() + 1);
  }

  std::string print(const Node& node) const {
    std::string inner = node.children.size() == 1 && node.kind != NodeKind::sequence && node.kind != NodeKind::choice
                            ? print(node.child())
                            : "";
    switch (node.kind) {
      case NodeKind::empty: return "none";
      case NodeKind::fail: return "fail";
      case NodeKind::end: return "end";
      case NodeKind::literal:
        return mold(Value::string(node.as<Literal>().bytes, tree_.binary ? Type::binary : Type::string));
      case NodeKind::set: return print_set(node.as<CharSet>(), tree_.binary);
      case NodeKind::terminal: return describe(node.as<Terminal>().value);
      case NodeKind::sequence: return print_list(node, " ");
      case NodeKind::choice: return print_list(node, " | ");
      case NodeKind::repeat: return print_counts(node.counts()) + inner;
      case NodeKind::loop: return "while " + inner;
      case NodeKind::counted: {
        const std::string least = mold(node.as<VariableCounts>().least) + " ";
        const std::string most = mold(node.as<VariableCounts>().most) + " ";
        return least + (least == most ? "" : most) + inner;
      }
      case NodeKind::records: return print_counts(node.counts()) + "record " + inner;
      case NodeKind::discard: return "discard " + inner;
      case NodeKind::to: return "to " + inner;
      case NodeKind::thru: return "thru " + inner;
      case NodeKind::ahead: return "ahead " + inner;
      case NodeKind::negate: return "not " + inner;
      case NodeKind::commit: return "commit " + inner;
      case NodeKind::stop: return "break";
      case NodeKind::named:
        return makes_node(tree_.logged, node.word()) ? "node " + word_of(node) + " " + inner : inner;
      case NodeKind::part: return "mark-as " + word_of(node) + " " + inner;
      case NodeKind::number: return std::string(node.as<NumberForm>().name);
      case NodeKind::call: return rule_name(node.rule());
      case NodeKind::behind: return "behind " + print_behind(node.as<Terminal>().value);
      case NodeKind::line_start: return "line-start";
      case NodeKind::line_end: return "line-end";
      case NodeKind::boundary: return "boundary";
      case NodeKind::lines: return "lines " + mold(node.word().items()[0]) + " " + mold(node.word().items()[1]);
      case NodeKind::pattern:
        return node.as<PatternUse>().is_lowered ? inner : "regex " + node.as<PatternUse>().pattern->description;
      case NodeKind::group: return "group " + inner;
      case NodeKind::within: return "within " + print(node.child()) + " " + print(*node.children.back());
      case NodeKind::drop: return "drop";
      case NodeKind::code: return supply_of(node);
      case NodeKind::condition: return "if " + supply_of(node);
      case NodeKind::mark:
      case NodeKind::jump: return word_of(node);
      case NodeKind::copy: return "copy " + word_of(node) + " " + inner;
      case NodeKind::set_word: return "set " + word_of(node) + " " + inner;
      case NodeKind::collect: return print_head(node.as<CollectHead>()) + inner;
      case NodeKind::keep: return "keep " + inner;
      case NodeKind::keep_pick: return "keep pick " + inner;
      case NodeKind::keep_copy: return "keep copy " + word_of(node) + " " + inner;
      case NodeKind::keep_value: return "keep " + supply_of(node);
      case NodeKind::pick_value: return "keep pick " + supply_of(node);
      case NodeKind::change: return "change " + inner + " " + supply_of(node);
      case NodeKind::change_at_mark: return "change " + mold(node.as<Supply>().mark) + " " + supply_of(node);
      case NodeKind::insert_at_mark: return "insert " + mold(node.as<Supply>().mark) + " " + supply_of(node);
      case NodeKind::guard: return "guard " + inner;
      case NodeKind::watched: return inner;
      case NodeKind::recheck:
        return node.as<Handover>().always ? "interpret " + describe(node.as<Handover>().rest) : "recheck " + inner;
      case NodeKind::raise: return "error " + describe(Value::string(node.as<Error>().what()));
    }
    return {};
  }

 private:
  static std::string word_of(const Node& node) { return node.word().is(Type::unset) ? "_" : mold(node.word()); }
  static std::string supply_of(const Node& node) { return describe(node.as<Supply>().written); }

  std::string print_behind(const Value& terminal) const {
    std::string parts;
    for (const Value& part : parts_behind(terminal)) {
      if (!parts.empty()) parts += ' ';
      parts += part.is(Type::bitset) ? print_set(part.as_char_set(), tree_.binary) : describe(part);
    }
    return terminal.is(Type::block) ? '[' + parts + ']' : parts;
  }

  static std::string print_head(const CollectHead& head) {
    switch (head.mode) {
      case CollectMode::result: break;
      case CollectMode::set: return "collect set " + mold(head.word) + " ";
      case CollectMode::into: return "collect into " + mold(head.word) + " ";
      case CollectMode::after: return "collect after " + mold(head.word) + " ";
    }
    return "collect ";
  }

  std::string print_list(const Node& node, const char* separator) const {
    std::string text;
    for (const Node* child : node.children) {
      const std::string item = print(*child);
      const bool needs_no_brackets = node.kind == NodeKind::choice && child->kind == NodeKind::sequence;
      text += (text.empty() ? "" : separator) + (needs_no_brackets ? item.substr(1, item.size() - 2) : item);
    }
    return "[" + text + "]";
  }

  static std::string print_counts(Counts counts) {
    if (counts.most == unbounded && counts.least <= 1) return counts.least == 0 ? "any " : "some ";
    if (counts.least == 0 && counts.most == 1) return "opt ";
    return std::to_string(counts.least) + " " + (counts.least == counts.most ? "" : std::to_string(counts.most) + " ");
  }

  const RuleTree& tree_;
};

}  // namespace

std::string print_set(const CharSet& set, bool binary) {
  if (set == ~CharSet()) return "skip";
  const CharSet listed = set.complemented() ? ~set : set;
  const bool more = !binary && listed.beyond_ascii() != CharSet::Share::none;
  return (set.complemented() ? "<not " : "<") + print_ranges(listed.low(), binary ? 256 : 128) + (more ? "...>" : ">");
}

std::string print_tree(const RuleTree& tree) {
  const TreePrinter printer(tree);
  std::string text = "  " + printer.print(*tree.top) + "\n";
  for (const Rule* rule : tree.called)
    text += "  " + printer.rule_name(*rule) + ": " + printer.print(*rule->body) + "\n";
  return text;
}

std::string print_shapes(std::span<const Shape> shapes) {
  constexpr std::size_t most_shown = 4;
  std::string text;
  for (const Shape& shape : shapes.first(std::min(shapes.size(), most_shown))) {
    if (!text.empty()) text += " | ";
    for (const ByteSet& bytes : shape)
      text += bytes.count() == 1 ? print_ranges(bytes, 256) : "<" + print_ranges(bytes, 256) + ">";
  }
  return shapes.size() > most_shown ? text + " and " + std::to_string(shapes.size() - most_shown) + " more" : text;
}

}  // namespace parse
