// Built-ins that spell bytes in other alphabets, and checksums.
#include <zlib.h>

#include <charconv>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

constexpr std::string_view base64_alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

// The size of the alphabet is a power of two.
BudgetString spelled_in(std::string_view alphabet, std::string_view bytes) {
  const int width = std::countr_zero(alphabet.size());
  BudgetString digits;
  std::size_t bits = 0;
  int held = 0;
  for (const char byte : bytes) {
    bits = bits << 8U | static_cast<unsigned char>(byte);
    for (held += 8; held >= width; held -= width) digits += alphabet[(bits >> (held - width)) % alphabet.size()];
  }
  if (held > 0) digits += alphabet[(bits << (width - held)) % alphabet.size()];
  return digits;
}

std::int64_t chosen_base(const Value& base) {
  if (base.is(Type::none)) return 64;
  if (base.as_integer() != 2 && base.as_integer() != 16 && base.as_integer() != 64) {
    throw_script_error("invalid-arg", "the base must be 2, 16 or 64, not " + describe(base));
  }
  return base.as_integer();
}

Value enbase_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const std::int64_t base = chosen_base(arguments[2]);
  const auto alphabet = base == 64 ? base64_alphabet : hex_alphabet.substr(0, static_cast<std::size_t>(base));
  BudgetString digits = spelled_in(alphabet, arguments[0].bytes());
  while (base == 64 && digits.size() % 4 != 0) digits += '=';
  return Value::string(digits);
}

// The reader knows all three bases.
Value debase_builtin(Runtime& /*runtime*/, Arguments arguments) {
  BudgetString literal(std::to_string(chosen_base(arguments[2])));
  literal.append("#{").append(arguments[0].bytes()).append("\n}");
  try {
    const auto read = read_first(literal);
    return read && read->end == literal.size() ? read->value : Value::none();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::syntax) throw;
    return Value::none();
  }
}

Value enhex_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& text = arguments[0];
  const bool is_location = text.is(Type::url) || text.is(Type::file);
  const std::string_view safe = is_location ? "-._~!*'()#$&+,/:;=?@" : "-._~!*'()";
  BudgetString encoded;
  for (const char byte : text.bytes()) {
    const bool is_alphanumeric = base64_alphabet.find(byte) < base64_alphabet.find('+');
    if (is_alphanumeric || safe.find(byte) != std::string_view::npos) {
      encoded += byte;
    } else {
      encoded.append("%").append(spelled_in(hex_alphabet, {&byte, 1}));
    }
  }
  return Value::string(encoded);
}

// The bytes of the run of escapes that the text starts with, as far as one character can reach.
std::string escaped_bytes(std::string_view text) {
  std::string bytes;
  for (unsigned char byte = 0; bytes.size() < 4 && text.size() >= 3 && text.front() == '%'; text.remove_prefix(3)) {
    if (std::from_chars(&text[1], text.data() + 3, byte, 16).ptr != text.data() + 3) break;
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

// Escapes that do not spell UTF-8 are left as they are.
Value dehex_builtin(Runtime& /*runtime*/, Arguments arguments) {
  BudgetString decoded;
  for (std::string_view text = arguments[0].bytes(); !text.empty();) {
    const std::string bytes = escaped_bytes(text);
    const std::size_t size = valid_prefix(bytes);
    decoded += size == 0 ? text.substr(0, 1) : std::string_view(bytes).substr(0, size);
    text.remove_prefix(size == 0 ? 1 : 3 * size);
  }
  return Value::string(decoded);
}

// Eight digits, as in Red, unless the number needs sixteen.
Value to_hex_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [value, sized, size] = unpack<3>(arguments);
  const std::int64_t number = value.as_integer();
  const bool is_short = number >= INT32_MIN && number <= UINT32_MAX;
  const std::int64_t count = sized.truthy() ? std::min<std::int64_t>(size.as_integer(), 16) : is_short ? 8 : 16;
  if (count < 1) throw_out_of_range(size);
  const std::string digits = hexadecimal(static_cast<std::uint64_t>(number), 16);
  return Value::word(Symbol::intern(digits.substr(static_cast<std::size_t>(16 - count))), Type::issue);
}

Value checksum_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [data, method] = unpack<2>(arguments);
  const std::string_view bytes = data.bytes();
  const auto* first = reinterpret_cast<const Bytef*>(bytes.data());
  const bool is_crc = is_named(method, "crc32");
  if (!is_crc && !is_named(method, "adler32")) {
    throw_script_error("invalid-arg", "checksum offers crc32 and adler32, not " + describe(method));
  }
  const uLong sum = is_crc ? crc32_z(0, first, bytes.size()) : adler32_z(1, first, bytes.size());
  return Value::integer(static_cast<std::int64_t>(sum));
}

constexpr Builtin encoding_table[] = {
    {"enbase", "value [binary! string!] /base radix [integer!]", pure, enbase_builtin},
    {"debase", "text [string!] /base radix [integer!]", pure, debase_builtin},
    {"enhex", "text [any-string!]", pure, enhex_builtin},
    {"dehex", "text [any-string!]", pure, dehex_builtin},
    {"to-hex", "value [integer!] /size digits [integer!]", pure, to_hex_builtin},
    {"checksum", "data [binary! string!] method [word!]", pure, checksum_builtin},
};

}  // namespace

std::span<const Builtin> encoding_builtins() { return encoding_table; }

}  // namespace parse
