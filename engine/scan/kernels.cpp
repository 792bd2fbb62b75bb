// Highway includes this file again for each target. Its own dispatch is not used, since that needs its shared
// library, which would more than double the start-up time.
#include "engine/scan/kernels.hpp"

#include <algorithm>
#include <bit>

#include "engine/scan/bytes.hpp"
#include "engine/value/utf8.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/scan/kernels.cpp"
#if defined(__x86_64__)
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSSE3 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_COMPILE_ONLY_STATIC
#endif
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace parse::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
namespace simd = hwy::HWY_NAMESPACE;
using Tag = simd::CappedTag<std::uint8_t, 32>;
using Vector = simd::Vec<Tag>;

HWY_INLINE Vector load(std::string_view bytes, std::size_t position) {
  return simd::LoadU(Tag(), reinterpret_cast<const std::uint8_t*>(bytes.data()) + position);
}
HWY_INLINE Vector load_table(const NibbleTable& table) { return simd::LoadDup128(Tag(), table.data()); }
HWY_INLINE Vector splat(std::uint8_t byte) { return simd::Set(Tag(), byte); }

HWY_INLINE std::uint64_t nonzero_lanes(Vector vector) {
  std::uint64_t zero = 0;
  simd::StoreMaskBits(Tag(), simd::Eq(vector, splat(0)), reinterpret_cast<std::uint8_t*>(&zero));
  return zero ^ ((std::uint64_t{1} << simd::Lanes(Tag())) - 1);
}

// Each of these works through whole vectors, and leaves `position` where it found something or had to stop.
HWY_INLINE std::size_t count_in_vectors(std::string_view bytes, char byte, std::size_t& position) {
  const std::size_t width = simd::Lanes(Tag());
  std::size_t count = 0;
  for (; position + width <= bytes.size(); position += width) {
    count += simd::CountTrue(Tag(), simd::Eq(load(bytes, position), splat(static_cast<std::uint8_t>(byte))));
  }
  return count;
}

// Each byte is held to the three before it, so `position` is at least 3.
HWY_INLINE void skip_valid_text(std::string_view bytes, std::size_t& position) {
  const auto above = [](Vector input, std::uint8_t byte) { return simd::SaturatedSub(input, splat(byte)); };
  const auto where = [](Vector input, std::uint8_t byte) {
    return simd::VecFromMask(Tag(), simd::Eq(input, splat(byte)));
  };
  const std::size_t width = simd::Lanes(Tag());
  for (; position + width <= bytes.size(); position += width) {
    const Vector input = load(bytes, position);
    const Vector previous = load(bytes, position - 1);
    const Vector owed = simd::Or(above(previous, 0xBF), simd::Or(above(load(bytes, position - 2), 0xDF),
                                                                 above(load(bytes, position - 3), 0xEF)));
    // Zero exactly where a continuation byte stands without being owed, or the other way round.
    const Vector agrees = simd::Xor(where(owed, 0), where(simd::And(input, splat(0xC0)), 0x80));
    Vector wrong = simd::Or(simd::Not(agrees), simd::Or(above(input, 0xF4), where(simd::Or(input, splat(1)), 0xC1)));
    // After four of the lead bytes, a part of the range would be overlong, a surrogate or beyond Unicode.
    const Vector to_9f = where(above(input, 0x9F), 0);
    const Vector to_8f = where(above(input, 0x8F), 0);
    wrong =
        simd::Or(wrong, simd::Or(simd::And(to_9f, where(previous, 0xE0)), simd::AndNot(to_9f, where(previous, 0xED))));
    wrong =
        simd::Or(wrong, simd::Or(simd::And(to_8f, where(previous, 0xF0)), simd::AndNot(to_8f, where(previous, 0xF4))));
    if (nonzero_lanes(wrong) != 0) return;
  }
}

HWY_INLINE void skip_to_set(const SetTables& set, std::string_view bytes, std::size_t& position) {
  const Vector below = load_table(set.below_128);
  const Vector above = load_table(set.from_128);
  const Vector bit_table = load_table(high_nibble_bits);
  const std::size_t width = simd::Lanes(Tag());
  for (; position + width <= bytes.size(); position += width) {
    const Vector input = load(bytes, position);
    const Vector index = simd::And(input, splat(0x8F));
    const Vector row = simd::Or(simd::TableLookupBytesOr0(below, index),
                                simd::TableLookupBytesOr0(above, simd::Xor(index, splat(0x80))));
    const Vector column = simd::TableLookupBytes(bit_table, simd::ShiftRight<4>(input));
    if (const std::uint64_t found = nonzero_lanes(simd::And(row, column)); found != 0) {
      position += static_cast<std::size_t>(std::countr_zero(found));
      return;
    }
  }
}

template <bool Compares>
HWY_INLINE Vector probe_groups(const Probe& probe, std::string_view bytes, std::size_t position) {
  const Vector input = load(bytes, position + probe.offset);
  if (Compares) return simd::VecFromMask(Tag(), simd::Eq(simd::Or(input, splat(probe.mask)), splat(probe.value)));
  return simd::And(simd::TableLookupBytes(load_table(probe.low), simd::And(input, splat(15))),
                   simd::TableLookupBytes(load_table(probe.high), simd::ShiftRight<4>(input)));
}

// The first confirmed candidate among those that the quick probes left in one vector, or the size.
HWY_INLINE std::size_t confirm(const Fingerprint& fingerprint, Vector groups, std::string_view bytes,
                               std::size_t position) {
  for (std::size_t index = fingerprint.quick_probes; index < fingerprint.probes.size(); ++index) {
    groups = simd::And(groups, probe_groups<false>(fingerprint.probes[index], bytes, position));
  }
  for (std::uint64_t found = nonzero_lanes(groups); found != 0; found &= found - 1) {
    const std::size_t candidate = position + static_cast<std::size_t>(std::countr_zero(found));
    if (fingerprint.confirms(bytes, candidate)) return candidate;
  }
  return bytes.size();
}

template <bool Compares, std::size_t... Index>
HWY_INLINE std::size_t skip_by_probes(const Fingerprint& fingerprint, std::string_view bytes, std::size_t position) {
  // A copy that the compiler can keep in registers.
  const std::array<Probe, sizeof...(Index)> probes{fingerprint.probes[Index]...};
  const std::size_t width = simd::Lanes(Tag());
  const std::size_t reach = fingerprint.columns.size() + 2 * width;
  for (; position + reach <= bytes.size(); position += 2 * width) {
    Vector first = splat(0xFF);
    Vector second = first;
    ((first = simd::And(first, probe_groups<Compares>(probes[Index], bytes, position))), ...);
    ((second = simd::And(second, probe_groups<Compares>(probes[Index], bytes, position + width))), ...);
    if (HWY_LIKELY(nonzero_lanes(simd::Or(first, second)) == 0)) continue;
    std::size_t found = confirm(fingerprint, first, bytes, position);
    if (found == bytes.size()) found = confirm(fingerprint, second, bytes, position + width);
    if (found != bytes.size()) return found;
  }
  return position;
}

template <bool Compares>
HWY_INLINE std::size_t skip_by_quick_probes(const Fingerprint& fingerprint, std::string_view bytes, std::size_t from) {
  switch (fingerprint.quick_probes) {
    case 1: return skip_by_probes<Compares, 0>(fingerprint, bytes, from);
    case 2: return skip_by_probes<Compares, 0, 1>(fingerprint, bytes, from);
    case 3: return skip_by_probes<Compares, 0, 1, 2>(fingerprint, bytes, from);
    default: return skip_by_probes<Compares, 0, 1, 2, 3>(fingerprint, bytes, from);
  }
}

HWY_INLINE std::size_t skip_to_fingerprint(const Fingerprint& fingerprint, std::string_view bytes, std::size_t from) {
  return fingerprint.compares ? skip_by_quick_probes<true>(fingerprint, bytes, from)
                              : skip_by_quick_probes<false>(fingerprint, bytes, from);
}
#else
// Without vectors, the loops that finish each search do all of it.
HWY_INLINE std::size_t count_in_vectors(std::string_view /*bytes*/, char /*byte*/, std::size_t& /*position*/) {
  return 0;
}
HWY_INLINE void skip_valid_text(std::string_view /*bytes*/, std::size_t& /*position*/) {}
HWY_INLINE void skip_to_set(const SetTables& /*set*/, std::string_view /*bytes*/, std::size_t& /*position*/) {}
HWY_INLINE std::size_t skip_to_fingerprint(const Fingerprint& /*fingerprint*/, std::string_view /*bytes*/,
                                           std::size_t from) {
  return from;
}
#endif

std::size_t count_byte(std::string_view bytes, char byte) {
  std::size_t position = 0;
  const std::size_t count = count_in_vectors(bytes, byte, position);
  return count + static_cast<std::size_t>(std::count(bytes.begin() + position, bytes.end(), byte));
}

std::size_t find_stray_byte(std::string_view bytes) {
  constexpr std::size_t lead_in = 8;
  std::size_t position = valid_prefix(bytes.substr(0, lead_in));
  if (position < 3) return valid_prefix(bytes);
  skip_valid_text(bytes, position);
  // The last character before the position may be unfinished.
  while (is_continuation(bytes[--position])) continue;
  return position + valid_prefix(bytes.substr(position));
}

std::size_t find_in_set(const SetTables& set, std::string_view bytes, std::size_t from) {
  skip_to_set(set, bytes, from);
  while (from < bytes.size() && !set.contains(bytes[from])) ++from;
  return from;
}

std::size_t find_fingerprint(const Fingerprint& fingerprint, std::string_view bytes, std::size_t from) {
  from = skip_to_fingerprint(fingerprint, bytes, from);
  while (from < bytes.size() && !fingerprint.confirms(bytes, from)) ++from;
  return from;
}

Kernels target_kernels() {
  return {hwy::TargetName(HWY_TARGET), count_byte, find_stray_byte, find_in_set, find_fingerprint};
}

}  // namespace parse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parse {

std::vector<Kernels> supported_kernels() {
  std::vector<Kernels> supported;
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma")) {
    supported.push_back(N_AVX2::target_kernels());
  }
#endif
#if HWY_TARGETS & HWY_SSSE3
  if (__builtin_cpu_supports("ssse3")) supported.push_back(N_SSSE3::target_kernels());
#endif
  supported.push_back(HWY_STATIC_DISPATCH(target_kernels)());
  return supported;
}

const Kernels& kernels() {
  static const Kernels best = supported_kernels().front();
  return best;
}

std::size_t count_byte(std::string_view bytes, char byte) { return kernels().count_byte(bytes, byte); }

std::size_t find_stray_byte(std::string_view bytes) { return kernels().find_stray_byte(bytes); }

std::string_view kernel_name() { return kernels().name; }

}  // namespace parse
#endif
