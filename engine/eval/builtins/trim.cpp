// `trim`: takes white space out of a string, zeros out of a binary, and none out of a block.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

class Trimmer {
 public:
  Trimmer(const CharSet& unwanted, bool binary) : unwanted_(unwanted), binary_(binary) {}

  std::string_view without_ends(std::string_view bytes, bool head = true, bool tail = true) const {
    while (head && !bytes.empty() && unwanted_.contains(first(bytes).code)) bytes.remove_prefix(first(bytes).size);
    while (tail && !bytes.empty() && unwanted_.contains(last(bytes).code)) bytes.remove_suffix(last(bytes).size);
    return bytes;
  }

  // What is left is joined by the separator wherever something was taken out between.
  BudgetString without_any(std::string_view bytes, std::string_view separator) const {
    BudgetString kept;
    bool skipping = false;
    for (bytes = without_ends(bytes); !bytes.empty();) {
      const Decoded next = first(bytes);
      const bool skipped = std::exchange(skipping, unwanted_.contains(next.code));
      if (!skipping) kept.append(skipped ? separator : "").append(bytes.substr(0, next.size));
      bytes.remove_prefix(next.size);
    }
    return kept;
  }

  // Each line loses its ends. As in Red, a line break after the last of them stays.
  BudgetString by_lines(std::string_view bytes) const {
    std::string_view rest = without_ends(bytes);
    const std::size_t end = static_cast<std::size_t>(rest.data() - bytes.data()) + rest.size();
    BudgetString trimmed;
    for (std::size_t size = 0; (size = rest.find('\n')) != std::string_view::npos; rest.remove_prefix(size + 1)) {
      trimmed.append(without_ends(rest.substr(0, size))) += '\n';
    }
    trimmed += without_ends(rest);
    if (bytes.find('\n', end) != std::string_view::npos) trimmed += '\n';
    return trimmed;
  }

 private:
  Decoded first(std::string_view bytes) const { return decode_element(bytes, binary_); }
  Decoded last(std::string_view bytes) const {
    return binary_ ? first(bytes.substr(bytes.size() - 1)) : decode_last(bytes);
  }

  const CharSet& unwanted_;
  bool binary_;
};

CharSet characters_to_trim(const Value& text, const Value& named) {
  static const CharSet white_space = CharSet::category("Z").value() | CharSet::range('\t', '\r') | CharSet::of(0x85);
  if (named.is(Type::none)) return text.is(Type::binary) ? CharSet::of(0) : white_space;
  std::vector<CharSet::Range> ranges;
  for (const Value& element :
       has_text(named.type()) ? elements_in(named, rest_of(named)) : BudgetVector<Value>{named}) {
    if (element.first_payload() <= last_code_point) ranges.push_back({element.as_character(), element.as_character()});
  }
  return CharSet::of_ranges(std::move(ranges));
}

BudgetString trimmed_text(Arguments arguments) {
  auto [text, head, tail, lines, all, with, named] = unpack<7>(arguments);
  const CharSet unwanted = characters_to_trim(text, named);
  const Trimmer trimmer(unwanted, text.is(Type::binary));
  const std::string_view bytes = text.bytes();
  if (all.truthy() || with.truthy()) return trimmer.without_any(bytes, "");
  if (text.is(Type::binary) || head.truthy() || tail.truthy()) {
    return BudgetString(trimmer.without_ends(bytes, head.truthy() || !tail.truthy(), tail.truthy() || !head.truthy()));
  }
  return lines.truthy() ? trimmer.without_any(bytes, " ") : trimmer.by_lines(bytes);
}

Value trim_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& series = arguments[0];
  if (is_any_block(series.type())) {
    BudgetVector<Value> items = elements_in(series, rest_of(series));
    std::erase_if(items, [](const Value& item) { return item.is(Type::none); });
    splice_items(series, rest_of(series), items);
  } else {
    rewrite_text(series, rest_of(series), trimmed_text(arguments));
  }
  return series;
}

constexpr Builtin trim_table[] = {
    {"trim", "series [series!] /head /tail /lines /all /with characters [char! string! binary! integer!]",
     changes_series, trim_builtin},
};

}  // namespace

std::span<const Builtin> trim_builtins() { return trim_table; }

}  // namespace parse
