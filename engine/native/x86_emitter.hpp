// Bytecode to x86-64, through asmjit.
#pragma once

#include <asmjit/x86.h>

#include <functional>
#include <map>
#include <vector>

#include "engine/native/machine_code.hpp"

namespace parse::native {

class X86Emitter {
 public:
  explicit X86Emitter(const Bytecode& bytecode);
  MachineCode finish();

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
  asmjit::Label label(Label label) const { return labels_[static_cast<std::size_t>(label)]; }
  // Code that rarely runs goes after the function.
  asmjit::Label later(std::function<void()> emit);

  // x86_emitter.cpp
  void entry();
  void function(std::size_t number);
  void instruction(const Instruction& step, Label next);
  void restore(std::size_t from);
  void call(const Instruction& step);
  void call_support(Support support, const Site* site, std::size_t first_slot, Label fail);

  // x86_matching.cpp
  std::int32_t add_table(std::string_view bytes);
  Memory constant(const NibbleTable& bytes);
  void branch_on_set(const ByteSet& wanted, const ByteSet& known, bool when_member, const asmjit::Label& target);
  void jump_through_table(const Instruction& step);
  void dispatch(const Instruction& step, Label next);
  void compare_bytes(const Instruction& step);
  void find_stops(const ByteSet& members);
  void skip_run(const Instruction& step);
  void skip_mapped_run(const Instruction& step);

  const Bytecode& bytecode_;
  asmjit::CodeHolder code_;
  asmjit::x86::Assembler assembler_;
  std::vector<asmjit::Label> labels_;
  std::vector<asmjit::Label> functions_;
  asmjit::Label abandon_;
  std::int32_t frame_size_ = 0;
  std::vector<std::pair<asmjit::Label, std::function<void()>>> later_;
  std::string tables_;
  std::map<std::string, std::int32_t, std::less<>> table_offsets_;
};

}  // namespace parse::native
