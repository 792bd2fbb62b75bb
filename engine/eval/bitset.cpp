// Reads the description of a character set, as `charset` takes it.
#include "engine/eval/bitset.hpp"

#include "engine/eval/errors.hpp"
#include "engine/value/block.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

CharSet described_set(Runtime& runtime, const Value& members);

[[noreturn]] void throw_bad_member(const Value& item, const char* fault) {
  throw_script_error("invalid-arg", "in a charset, " + describe(item) + " " + fault, item.location());
}

// A word stands for its value, so that `charset [space tab]` needs no `reduce`.
Value member_value(Runtime& runtime, const Value& item) {
  if (!item.is(Type::word)) return item;
  Value value = runtime.slot(item);
  if (value.is(Type::unset)) throw_no_value(runtime, item);
  return value;
}

char32_t member_code(const Value& member) {
  if (member.is(Type::character)) return member.as_character();
  if (member.is(Type::integer)) {
    if (member.as_integer() < 0 || member.as_integer() > last_code_point) throw_out_of_range(member);
    return static_cast<char32_t>(member.as_integer());
  }
  const std::string_view text = member.is(Type::string) ? member.bytes() : "";
  if (text.empty() || decode(text).size != text.size()) throw_bad_member(member, "is not one character");
  return decode(text).code;
}

// The first bit of a binary is the code 0.
CharSet set_of_bits(const Value& binary) {
  const std::string_view bytes = binary.bytes();
  if (bytes.size() * 8 > last_code_point + 1) throw_out_of_range(binary);
  std::vector<CharSet::Range> ranges;
  for (char32_t code = 0; code < bytes.size() * 8; ++code) {
    if ((static_cast<unsigned char>(bytes[code / 8]) & (0x80U >> (code % 8))) != 0) ranges.push_back({code, code});
  }
  return CharSet::of_ranges(std::move(ranges));
}

CharSet set_of_block(Runtime& runtime, const Value& block) {
  const DepthGuard guard("charset", block.location());
  const auto items = block.items();
  if (!items.empty() && is_named(items.front(), "not")) return ~set_of_block(runtime, block.at(block.index() + 1));
  CharSet others;
  std::vector<CharSet::Range> ranges;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (is_named(items[index], "-")) throw_bad_member(items[index], "needs a character on each side");
    const Value member = member_value(runtime, items[index]);
    if (index + 2 < items.size() && is_named(items[index + 1], "-")) {
      ranges.push_back({member_code(member), member_code(member_value(runtime, items[index + 2]))});
      if (ranges.back().last < ranges.back().first) throw_bad_member(items[index], "starts a range that runs backward");
      index += 2;
    } else if (member.is(Type::character) || member.is(Type::integer)) {
      ranges.push_back({member_code(member), member_code(member)});
    } else {
      others = others | described_set(runtime, member);
    }
  }
  return others | CharSet::of_ranges(std::move(ranges));
}

CharSet described_set(Runtime& runtime, const Value& members) {
  switch (members.type()) {
    case Type::character:
    case Type::integer: return CharSet::of(member_code(members));
    case Type::string: return CharSet::of_characters(members.bytes());
    case Type::binary: return set_of_bits(members);
    case Type::block: return set_of_block(runtime, members);
    case Type::bitset: return members.as_char_set();
    default: throw_bad_member(members, "does not name characters");
  }
}

}  // namespace

Value make_charset(Runtime& runtime, const Value& specification) {
  if (!specification.is(Type::integer)) return Value::bitset(described_set(runtime, specification));
  // A number on its own only reserves room, as in Red.
  if (specification.as_integer() < 0) throw_out_of_range(specification);
  return Value::bitset({});
}

bool bitset_holds(Runtime& runtime, const Value& bitset, const Value& members) {
  const CharSet& set = bitset.as_char_set();
  if (members.is(Type::integer) && members.as_integer() > last_code_point) return set.complemented();
  if (members.is(Type::character) || members.is(Type::integer)) return set.contains(member_code(members));
  for (const CharSet::Range range : described_set(runtime, members).ranges()) {
    for (char32_t code = range.first; code <= range.last; ++code) {
      if (!set.contains(code)) return false;
    }
  }
  return true;
}

void set_bitset_members(Runtime& runtime, const Value& bitset, const Value& members, bool present) {
  const CharSet changed = described_set(runtime, members);
  CharSet& set = bitset.as_char_set();
  set = present ? set | changed : set & ~changed;
}

}  // namespace parse
