// Tests of the input: single bytes, literals, and runs sixteen bytes at a time with NEON.
#include "engine/native/aarch64_emitter.hpp"

namespace parse::native {

namespace a64 = asmjit::a64;

namespace {

// A bit for each of the 128 bytes from `first`. The first of each eight has the top bit.
NibbleTable bitmap(const ByteSet& set, std::size_t first) {
  NibbleTable table{};
  for (std::size_t bit = 0; bit < 8 * table.size(); ++bit) {
    if (set[first + bit]) table[bit / 8] |= static_cast<std::uint8_t>(0x80U >> bit % 8);
  }
  return table;
}

}  // namespace

void Aarch64Emitter::branch_at_limit(const asmjit::Label& target) {
  assembler_.cmp(position, limit);
  branch(Condition::kHS, target);
}

void Aarch64Emitter::branch_on_range(ByteRange range, bool when_inside, const asmjit::Label& target) {
  if (range.first != 0 && range.first != range.last) {
    assembler_.sub(a64::w1, a64::w0, range.first);
    assembler_.cmp(a64::w1, range.last - range.first);
  } else {
    assembler_.cmp(a64::w0, range.last);
  }
  const Condition inside = range.first == range.last ? Condition::kEQ : Condition::kLS;
  branch(when_inside ? inside : a64::negateCond(inside), target);
}

void Aarch64Emitter::look_up_byte(const Gp& result, std::int32_t table) {
  assembler_.add(result.x(), tables, a64::x0);
  assembler_.ldrb(result.w(), address(result.x(), table, 1));
}

void Aarch64Emitter::branch_on_table(std::int32_t table, bool when_set, const asmjit::Label& target) {
  look_up_byte(a64::x1, table);
  branch_on_zero(a64::x1, !when_set, target);
}

// The addresses follow at once, where `adr` always reaches them.
void Aarch64Emitter::jump_through_table(std::int32_t indexes, const std::vector<asmjit::Label>& targets) {
  a64::Assembler& code = assembler_;
  const asmjit::Label addresses = code.newLabel();
  look_up_byte(a64::x0, indexes);
  code.adr(a64::x1, addresses);
  code.ldr(a64::x1, a64::ptr(a64::x1, a64::x0, a64::lsl(3)));
  code.br(a64::x1);
  code.align(asmjit::AlignMode::kCode, 8);
  code.bind(addresses);
  for (const asmjit::Label& target : targets) code.embedLabel(target);
}

void Aarch64Emitter::compare_bytes(const Instruction& step) {
  a64::Assembler& code = assembler_;
  const std::vector<WordTest> tests = word_tests(step.bytes, step.mask, 8);
  add(a64::x1, position, step.bytes.size());
  code.cmp(a64::x1, limit);
  branch(Condition::kHI, label(step.overflow));
  for (const auto& [offset, width, value, mask] : tests) {
    // Most attempts fail at the first test, which needs no pointer.
    if (tests.size() > 1 && offset == tests[1].offset) code.add(a64::x2, base, position);
    const Memory input = offset == 0 ? a64::ptr(base, position) : address(a64::x2, offset, width);
    if (width == 1) code.ldrb(a64::w0, input);
    if (width == 2) code.ldrh(a64::w0, input);
    if (width == 4) code.ldr(a64::w0, input);
    if (width == 8) code.ldr(a64::x0, input);
    if (mask != 0) set_bits(a64::x0, mask);
    compare(a64::x0, value);
    branch(Condition::kNE, label(step.target));
  }
  code.mov(position, a64::x1);
}

// Turns each byte of v0 into all ones if it is in the test's set, and otherwise into zero.
void Aarch64Emitter::mark_by_lookup(const VectorTest& test) {
  a64::Assembler& code = assembler_;
  if (const auto range = test.set.count() == 1 ? range_among(test.set, {}) : std::nullopt) {
    code.movi(a64::v1.b16(), range->first);
  } else {
    // An index beyond the table gives 0, which no byte from 128 equals.
    code.movi(a64::v1.b16(), 0x8F);
    code.ldr(a64::q2, constant(test.lookup));
    code.and_(a64::v1.b16(), a64::v0.b16(), a64::v1.b16());
    code.tbl(a64::v1.b16(), a64::v2.b16(), a64::v1.b16());
  }
  code.cmeq(a64::v0.b16(), a64::v0.b16(), a64::v1.b16());
}

// Turns each byte of v0 into all ones if it is a stop, and otherwise into zero. The top five bits of a byte pick an
// entry of the bitmap, and the low three shift its bit into the sign.
void Aarch64Emitter::mark_by_bits(const VectorTest& test) {
  a64::Assembler& code = assembler_;
  code.ldr(a64::q2, constant(bitmap(test.set, 0)));
  code.ushr(a64::v1.b16(), a64::v0.b16(), 3);
  if (test.method == VectorTest::Method::all_bits) {
    code.ldr(a64::q3, constant(bitmap(test.set, 128)));
    code.tbl(a64::v1.b16(), a64::v2.b16(), a64::v3.b16(), a64::v1.b16());
  } else {
    code.tbl(a64::v1.b16(), a64::v2.b16(), a64::v1.b16());
  }
  code.movi(a64::v2.b16(), 7);
  code.and_(a64::v0.b16(), a64::v0.b16(), a64::v2.b16());
  code.ushl(a64::v0.b16(), a64::v1.b16(), a64::v0.b16());
  code.emit(test.is_of_stops ? a64::Inst::kIdCmlt_v : a64::Inst::kIdCmge_v, a64::v0.b16(), a64::v0.b16(), 0);
}

// Sets four bits of x0 for each of the next sixteen bytes that is not a member. NEON cannot gather one bit a byte, but
// a narrowing shift keeps half of each.
void Aarch64Emitter::find_stops(const ByteSet& members) {
  a64::Assembler& code = assembler_;
  const VectorTest test = vector_test(members);
  const bool looks_up = test.method == VectorTest::Method::lookup;
  code.ldr(a64::q0, a64::ptr(base, position));
  looks_up ? mark_by_lookup(test) : mark_by_bits(test);
  code.shrn(a64::v0.b8(), a64::v0.h8(), 4);
  code.fmov(a64::x0, a64::d0);
  if (looks_up && !test.is_of_stops) code.mvn(a64::x0, a64::x0);
}

void Aarch64Emitter::count_trailing_zeros(const Gp& value) {
  assembler_.rbit(value, value);
  assembler_.clz(value, value);
}

void Aarch64Emitter::skip_run(const Instruction& step) {
  a64::Assembler& code = assembler_;
  const ByteSet members = byte_set(step.known);
  if (members.none()) return;
  const asmjit::Label again = code.newLabel();
  const asmjit::Label keep_within_limit = code.newLabel();
  const asmjit::Label done = code.newLabel();
  const asmjit::Label all_members = later([this, again, keep_within_limit, long_run = label(step.target)] {
    add(position, position, 16);
    branch_at_limit(keep_within_limit);
    assembler_.sub(a64::w5, a64::w5, 1);
    branch_on_zero(a64::w5, false, again);
    jump(long_run);
  });
  code.mov(a64::w5, inline_vectors);
  code.bind(again);
  code.ldr(a64::x0, field(offsetof(Registers, vector_end)));
  code.cmp(position, a64::x0);
  branch(Condition::kHS, later([this, done, members] { skip_bytewise(members, done); }));
  find_stops(members);
  branch_on_zero(a64::x0, true, all_members);
  count_trailing_zeros(a64::x0);
  code.add(position, position, a64::x0, a64::lsr(2));
  code.cmp(position, limit);
  code.bind(keep_within_limit);
  code.csel(position, position, limit, Condition::kLO);
  code.bind(done);
}

void Aarch64Emitter::skip_mapped_run(const Instruction& step) {
  a64::Assembler& code = assembler_;
  const std::size_t map = step.number * sizeof(StopMap);
  const asmjit::Label again = code.newLabel();
  code.bind(again);
  code.ldr(a64::x1, field(offsetof(Registers, stop_maps)));
  code.ldr(a64::x2, address(a64::x1, map + offsetof(StopMap, first), 8));
  code.sub(a64::x2, position, a64::x2);
  compare(a64::x2, StopMap::positions);
  branch(Condition::kHS, fill_map_later(step, again));
  code.add(a64::x1, a64::x1, a64::x2, a64::lsr(3));
  code.ldr(a64::x0, address(a64::x1, map + offsetof(StopMap, bits), 8));
  code.and_(a64::x2, a64::x2, 7);
  code.lsr(a64::x0, a64::x0, a64::x2);
  branch_on_zero(a64::x0, true, later([this, long_run = label(step.target)] {
                   add(position, position, StopMap::sure_bits);
                   jump(long_run);
                 }));
  count_trailing_zeros(a64::x0);
  code.add(position, position, a64::x0);
}

}  // namespace parse::native
