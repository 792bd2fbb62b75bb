// The built-in encodings. Each is a small type that reads and writes one character.
// A lone surrogate is read as the three bytes that UTF-8 would give it. They are not valid, so they pass through edits
// like any stray bytes, and become the surrogate again.
#include "io/coding/encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <boost/locale/utf.hpp>
#include <utility>

#include "engine/value/utf8.hpp"
#include "io/coding/faults.hpp"
#include "io/coding/system_encoding.hpp"

namespace parse::io {
namespace {

using Utf8Traits = boost::locale::utf::utf_traits<char>;
using Utf16Traits = boost::locale::utf::utf_traits<char16_t>;

template <std::size_t Size, std::endian Order>
struct Units {
  static constexpr std::size_t unit_size = Size;

  static constexpr std::size_t shift(std::size_t byte) {
    return 8 * (Order == std::endian::little ? byte : Size - 1 - byte);
  }
  static char32_t unit(const char* bytes) {
    char32_t value = 0;
    for (std::size_t byte = 0; byte < Size; ++byte) {
      value |= char32_t{static_cast<unsigned char>(bytes[byte])} << shift(byte);
    }
    return value;
  }
  static char* put_unit(char32_t value, char* out) {
    for (std::size_t byte = 0; byte < Size; ++byte) *out++ = static_cast<char>(value >> shift(byte));
    return out;
  }
};

// `read` is given at least one unit. `write` returns null for a character that the encoding lacks.
template <std::endian Order>
struct Utf16 : Units<2, Order> {
  static Decoded read(std::string_view bytes) {
    const auto first = static_cast<char16_t>(Utf16::unit(bytes.data()));
    if (!Utf16Traits::is_first_surrogate(first) || bytes.size() < 4) return {first, 2};
    const auto second = static_cast<char16_t>(Utf16::unit(bytes.data() + 2));
    if (!Utf16Traits::is_second_surrogate(second)) return {first, 2};
    return {Utf16Traits::combine_surrogate(first, second), 4};
  }
  static char* write(char32_t code, char* out) {
    std::array<char16_t, 2> units{};
    const char16_t* const end = Utf16Traits::encode(code, units.data());
    for (const char16_t* next = units.data(); next != end; ++next) out = Utf16::put_unit(*next, out);
    return out;
  }
};

template <std::endian Order>
struct Utf32 : Units<4, Order> {
  static Decoded read(std::string_view bytes) { return {Utf32::unit(bytes.data()), 4}; }
  static char* write(char32_t code, char* out) { return Utf32::put_unit(code, out); }
};

struct Latin1 : Units<1, std::endian::little> {
  static Decoded read(std::string_view bytes) { return {unit(bytes.data()), 1}; }
  static char* write(char32_t code, char* out) { return code <= 0xFF ? put_unit(code, out) : nullptr; }
};

// It differs from Latin-1 in 32 bytes. The five of them that it leaves unassigned stay control characters.
struct Windows1252 : Latin1 {
  static constexpr char32_t first = 0x80;
  static constexpr std::u16string_view replaced = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(replaced.size() == 32);

  static bool differs(char32_t code) { return code >= first && code < first + replaced.size(); }
  static Decoded read(std::string_view bytes) {
    const char32_t code = unit(bytes.data());
    return {differs(code) ? char32_t{replaced[code - first]} : code, 1};
  }
  static char* write(char32_t code, char* out) {
    if (code <= 0xFF && !differs(code)) return put_unit(code, out);
    const auto found = std::ranges::find(replaced, code);
    return found == replaced.end() ? nullptr : put_unit(first + static_cast<char32_t>(found - replaced.begin()), out);
  }
};

template <typename Scheme>
class BuiltInDecoder final : public Converter {
 public:
  explicit BuiltInDecoder(std::string name) : name_(std::move(name)) {}

  std::size_t convert(std::string_view bytes, ByteBuffer& into, bool last) override {
    char* out = into.room(3 * bytes.size() / Scheme::unit_size + bytes.size() / 4);
    std::string_view rest = bytes;
    while (rest.size() >= Scheme::unit_size) {
      const Decoded character = Scheme::read(rest);
      if (character.code > 0x7F) {
        if (!last && rest.size() < longest_character && may_pair(character.code)) break;
        if (character.code > last_code_point) throw_undecodable(name_, offset_ + bytes.size() - rest.size());
      }
      out = Utf8Traits::encode(character.code, out);
      rest.remove_prefix(character.size);
    }
    into.extend_to(out);
    if (last && !rest.empty()) throw_cut_character(name_);
    offset_ += bytes.size() - rest.size();
    return bytes.size() - rest.size();
  }

 private:
  static bool may_pair(char32_t code) { return code >= 0xD800 && code <= 0xDBFF; }

  std::string name_;
  std::size_t offset_ = 0;
};

Decoded decode_with_surrogates(std::string_view text) {
  const Decoded character = decode(text);
  if (!is_stray_byte(character.code) || text.size() < 3 || text[0] != '\xED') return character;
  if (!is_continuation(text[1]) || !is_continuation(text[2])) return character;
  return {static_cast<char32_t>(0xD000 | (text[1] & 0x3F) << 6 | (text[2] & 0x3F)), 3};
}

template <typename Scheme>
class BuiltInEncoder final : public Converter {
 public:
  explicit BuiltInEncoder(std::string name) : name_(std::move(name)) {}

  std::size_t convert(std::string_view text, ByteBuffer& into, bool last) override {
    char* out = into.room(text.size() * Scheme::unit_size);
    std::string_view rest = text;
    while (!rest.empty()) {
      const Decoded character = decode_with_surrogates(rest);
      const bool stray = is_stray_byte(character.code);
      if (stray && !last && rest.size() < longest_character) break;
      out = stray ? nullptr : Scheme::write(character.code, out);
      if (out == nullptr) throw_unencodable(name_, rest);
      rest.remove_prefix(character.size);
    }
    into.extend_to(out);
    return text.size() - rest.size();
  }

 private:
  std::string name_;
};

template <template <typename> class Direction>
std::unique_ptr<Converter> make_built_in(const InputForm& form) {
  const std::string& name = form.encoding_name;
  switch (form.encoding) {
    case Encoding::utf16le: return std::make_unique<Direction<Utf16<std::endian::little>>>(name);
    case Encoding::utf16be: return std::make_unique<Direction<Utf16<std::endian::big>>>(name);
    case Encoding::utf32le: return std::make_unique<Direction<Utf32<std::endian::little>>>(name);
    case Encoding::utf32be: return std::make_unique<Direction<Utf32<std::endian::big>>>(name);
    case Encoding::latin1: return std::make_unique<Direction<Latin1>>(name);
    default: return std::make_unique<Direction<Windows1252>>(name);
  }
}

class DecodedStream final : public Stream {
 public:
  DecodedStream(std::unique_ptr<Converter> decoder, ByteBuffer head, std::unique_ptr<Stream> source)
      : decoder_(std::move(decoder)), encoded_(std::move(head)), source_(std::move(source)) {}

  Flow read(ByteBuffer& into, std::size_t wanted, Deadline deadline) override {
    const Flow flow = std::exchange(at_head_, false) ? Flow::running : source_->read(encoded_, wanted, deadline);
    encoded_.drop_front(decoder_->convert(encoded_.view(), into, flow == Flow::ended));
    return flow;
  }

 private:
  std::unique_ptr<Converter> decoder_;
  ByteBuffer encoded_;
  std::unique_ptr<Stream> source_;
  bool at_head_ = true;
};

}  // namespace

std::unique_ptr<Stream> decoded(const InputForm& form, bool reversibly, ByteBuffer head,
                                std::unique_ptr<Stream> source) {
  auto decoder = form.encoding == Encoding::other ? make_system_decoder(form.encoding_name, reversibly)
                                                  : make_built_in<BuiltInDecoder>(form);
  return std::make_unique<DecodedStream>(std::move(decoder), std::move(head), std::move(source));
}

std::unique_ptr<Converter> make_encoder(const InputForm& form) {
  return form.encoding == Encoding::other ? make_system_encoder(form.encoding_name)
                                          : make_built_in<BuiltInEncoder>(form);
}

}  // namespace parse::io
