// Tests of the input: single bytes, literals, and runs sixteen bytes at a time.
#include "engine/native/x86_emitter.hpp"

namespace parse::native {

namespace x86 = asmjit::x86;

void X86Emitter::branch_at_limit(const asmjit::Label& target) {
  assembler_.cmp(position, limit);
  assembler_.jae(target);
}

void X86Emitter::branch_on_range(ByteRange range, bool when_inside, const asmjit::Label& target) {
  x86::Assembler& code = assembler_;
  if (range.first == range.last) {
    code.cmp(x86::eax, range.first);
    code.j(when_inside ? x86::CondCode::kE : x86::CondCode::kNE, target);
    return;
  }
  code.lea(x86::edx, x86::ptr(x86::rax, -range.first));
  code.cmp(x86::edx, range.last - range.first);
  code.j(when_inside ? x86::CondCode::kBE : x86::CondCode::kA, target);
}

void X86Emitter::branch_on_table(std::int32_t table, bool when_set, const asmjit::Label& target) {
  assembler_.cmp(x86::byte_ptr(tables, x86::rax, 0, table), 0);
  assembler_.j(when_set ? x86::CondCode::kNE : x86::CondCode::kE, target);
}

void X86Emitter::jump_through_table(std::int32_t indexes, const std::vector<asmjit::Label>& targets) {
  const asmjit::Label table = later([this, targets] {
    for (const asmjit::Label& target : targets) assembler_.embedLabel(target);
  });
  assembler_.movzx(x86::eax, x86::byte_ptr(tables, x86::rax, 0, indexes));
  assembler_.lea(x86::rdx, x86::ptr(table));
  assembler_.jmp(x86::qword_ptr(x86::rdx, x86::rax, 3));
}

void X86Emitter::compare_bytes(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const asmjit::Label fail = label(step.target);
  const std::size_t size = step.bytes.size();
  if (size == 1) {
    branch_at_limit(label(step.overflow));
  } else {
    code.lea(x86::rax, x86::ptr(position, static_cast<std::int32_t>(size)));
    code.cmp(x86::rax, limit);
    code.ja(label(step.overflow));
  }
  for (const auto& [offset, width, value, mask] : word_tests(step.bytes, step.mask, 4)) {
    width == 4 ? code.mov(x86::eax, input(offset, width)) : code.movzx(x86::eax, input(offset, width));
    if (mask != 0) code.or_(x86::eax, static_cast<std::int32_t>(mask));
    code.cmp(x86::eax, static_cast<std::int32_t>(value));
    code.jne(fail);
  }
  code.add(position, size);
}

// Sets a bit of eax for each of the next sixteen bytes that is not a member, and the zero flag if there is none.
void X86Emitter::find_stops(const ByteSet& members) {
  x86::Assembler& code = assembler_;
  const VectorTest test = vector_test(members);
  const bool looks_up = test.method == VectorTest::Method::lookup;
  code.movdqu(x86::xmm0, input(0, 16));
  if (looks_up) {
    code.movdqa(x86::xmm1, constant(test.lookup));
    code.pshufb(x86::xmm1, x86::xmm0);
    code.pcmpeqb(x86::xmm1, x86::xmm0);
  } else {
    // A shuffle gives 0 for a byte from 128.
    const SetTables set = set_tables(test.set);
    code.movdqa(x86::xmm1, constant(set.below_128));
    code.pshufb(x86::xmm1, x86::xmm0);
    if (test.method == VectorTest::Method::all_bits) {
      code.movdqa(x86::xmm2, constant(set.from_128));
      code.movdqa(x86::xmm3, constant(filled(0x80)));
      code.pxor(x86::xmm3, x86::xmm0);
      code.pshufb(x86::xmm2, x86::xmm3);
      code.por(x86::xmm1, x86::xmm2);
    }
    code.psrlw(x86::xmm0, 4);
    code.pand(x86::xmm0, constant(filled(15)));
    code.movdqa(x86::xmm2, constant(high_nibble_bits));
    code.pshufb(x86::xmm2, x86::xmm0);
    code.pand(x86::xmm1, x86::xmm2);
    code.pcmpeqb(x86::xmm1, constant(filled(0)));
  }
  code.pmovmskb(x86::eax, x86::xmm1);
  // A lookup marks the bytes in the set, and a test of bits those outside it.
  const bool marks_members = looks_up != test.is_of_stops;
  marks_members ? code.xor_(x86::eax, 0xFFFF) : code.test(x86::eax, x86::eax);
}

void X86Emitter::skip_run(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const ByteSet members = byte_set(step.known);
  if (members.none()) return;
  const asmjit::Label again = code.newLabel();
  const asmjit::Label done = code.newLabel();
  const asmjit::Label past_limit = later([this, done] {
    assembler_.mov(position, limit);
    assembler_.jmp(done);
  });
  const asmjit::Label near_end = later([this, done, members] { skip_bytewise(members, done); });
  const asmjit::Label all_members = later([this, again, past_limit, long_run = label(step.target)] {
    assembler_.add(position, 16);
    branch_at_limit(past_limit);
    assembler_.dec(x86::ecx);
    assembler_.jnz(again);
    assembler_.jmp(long_run);
  });
  code.mov(x86::ecx, inline_vectors);
  code.bind(again);
  code.cmp(position, field(offsetof(Registers, vector_end)));
  code.jae(near_end);
  find_stops(members);
  code.jz(all_members);
  code.tzcnt(x86::eax, x86::eax);  // runs as bsf on processors without it
  code.add(position, x86::rax);
  code.cmp(position, limit);
  code.ja(past_limit);
  code.bind(done);
}

void X86Emitter::skip_mapped_run(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const auto map_field = [&](std::size_t offset) {
    return static_cast<std::int32_t>(step.number * sizeof(StopMap) + offset);
  };
  const asmjit::Label again = code.newLabel();
  code.bind(again);
  code.mov(x86::rdx, field(offsetof(Registers, stop_maps)));
  code.mov(x86::rcx, position);
  code.sub(x86::rcx, x86::qword_ptr(x86::rdx, map_field(offsetof(StopMap, first))));
  code.cmp(x86::rcx, StopMap::positions);
  code.jae(fill_map_later(step, again));
  code.mov(x86::eax, x86::ecx);
  code.shr(x86::eax, 3);
  code.and_(x86::ecx, 7);
  code.mov(x86::rax, x86::qword_ptr(x86::rdx, x86::rax, 0, map_field(offsetof(StopMap, bits))));
  code.shr(x86::rax, x86::cl);
  code.test(x86::rax, x86::rax);
  code.jz(later([this, long_run = label(step.target)] {
    assembler_.add(position, StopMap::sure_bits);
    assembler_.jmp(long_run);
  }));
  code.tzcnt(x86::rax, x86::rax);
  code.add(position, x86::rax);
}

}  // namespace parse::native
