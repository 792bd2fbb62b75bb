// Bytecode to x86-64, through asmjit.
#pragma once

#include <asmjit/x86.h>

#include "engine/native/emitter.hpp"

namespace parse::native {

class X86Emitter final : public Emitter {
 public:
  explicit X86Emitter(const Bytecode& bytecode) : Emitter(bytecode) {}

 private:
  using Gp = asmjit::x86::Gp;
  using Memory = asmjit::x86::Mem;

  // These survive calls to support functions.
  static constexpr auto shared = asmjit::x86::rbx;
  static constexpr auto tables = asmjit::x86::rbp;
  static constexpr auto base = asmjit::x86::r12;
  static constexpr auto position = asmjit::x86::r15;
  static constexpr auto limit = asmjit::x86::r14;
  static constexpr auto depth_left = asmjit::x86::r13;

  static Memory field(std::size_t offset) { return asmjit::x86::qword_ptr(shared, static_cast<std::int32_t>(offset)); }
  static Memory slot(std::size_t number) {
    return asmjit::x86::qword_ptr(asmjit::x86::rsp, static_cast<std::int32_t>(8 * number));
  }
  static Memory input(std::size_t offset, std::uint32_t size) {
    return asmjit::x86::ptr(base, position, 0, static_cast<std::int32_t>(offset), size);
  }
  Memory constant(const NibbleTable& bytes) { return asmjit::x86::xmmword_ptr(tables, add_table(bytes)); }

  asmjit::BaseAssembler& assembler() override { return assembler_; }
  void jump(const asmjit::Label& target) override { assembler_.jmp(target); }
  void step_over_byte() override { assembler_.inc(position); }
  void load_byte() override { assembler_.movzx(asmjit::x86::eax, input(0, 1)); }

  // x86_emitter.cpp
  void entry() override;
  void open_frame(const Function& function) override;
  void instruction(const Instruction& step, Label next) override;
  void restore(std::size_t from);
  void call(const Instruction& step);
  void call_support(Support support, const Site* site, std::size_t first_slot, Label fail) override;

  // x86_matching.cpp
  void branch_at_limit(const asmjit::Label& target) override;
  void branch_on_range(ByteRange range, bool when_inside, const asmjit::Label& target) override;
  void branch_on_table(std::int32_t table, bool when_set, const asmjit::Label& target) override;
  void jump_through_table(std::int32_t indexes, const std::vector<asmjit::Label>& targets) override;
  void compare_bytes(const Instruction& step);
  void find_stops(const ByteSet& members);
  void skip_run(const Instruction& step);
  void skip_mapped_run(const Instruction& step);

  asmjit::x86::Assembler assembler_;
  std::int32_t frame_size_ = 0;
};

}  // namespace parse::native
