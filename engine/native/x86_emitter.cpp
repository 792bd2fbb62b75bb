// Control flow. A rule is a function with its slots on the machine's stack, and returns with the carry flag set if it
// failed. Abandoning an attempt just resets the stack pointer.
#include "engine/native/x86_emitter.hpp"

#include "engine/rules/builder.hpp"

namespace parse::native {

namespace x86 = asmjit::x86;

void X86Emitter::entry() {
  x86::Assembler& code = assembler_;
  constexpr std::array saved{shared, tables, base, position, limit, depth_left};
  const asmjit::Label leave = code.newLabel();
  for (const auto& value : saved) code.push(value);
  code.push(x86::rax);  // aligns the stack
  code.mov(shared, x86::rdi);
  code.mov(position, x86::rsi);
  code.mov(base, field(offsetof(Registers, base)));
  code.mov(limit, field(offsetof(Registers, limit)));
  code.mov(tables, field(offsetof(Registers, tables)));
  code.mov(depth_left, field(offsetof(Registers, depth_left)));
  code.mov(field(offsetof(Registers, stack_bottom)), x86::rsp);
  code.call(function_label(0));
  code.sbb(x86::rax, x86::rax);  // all ones is `support_failed`
  code.or_(x86::rax, position);
  code.bind(leave);
  code.mov(field(offsetof(Registers, stack_bottom)), 0);
  code.mov(field(offsetof(Registers, stack_top)), 0);
  code.pop(x86::rcx);
  for (auto value = saved.rbegin(); value != saved.rend(); ++value) code.pop(*value);
  code.ret();

  code.bind(abandon_label());
  code.mov(x86::rsp, field(offsetof(Registers, stack_bottom)));
  code.mov(x86::rax, static_cast<std::int64_t>(support_abandoned));
  code.jmp(leave);
}

void X86Emitter::open_frame(const Function& function) {
  // With the return address, an odd number of slots keeps the stack aligned.
  frame_size_ = static_cast<std::int32_t>(8 * (function.slots | 1U));
  assembler_.sub(x86::rsp, frame_size_);
}

void X86Emitter::instruction(const Instruction& step, Label next) {
  x86::Assembler& code = assembler_;
  const Memory broke = x86::byte_ptr(shared, offsetof(Registers, broke));
  switch (step.op) {
    case Op::label: code.bind(label(step.target)); break;
    case Op::jump:
      if (step.target != next) code.jmp(label(step.target));
      break;
    case Op::dispatch: dispatch(step, next); break;
    case Op::advance: code.add(position, step.number); break;
    case Op::bytes: compare_bytes(step); break;
    case Op::skip_run: step.site != nullptr ? skip_mapped_run(step) : skip_run(step); break;
    case Op::to_limit: code.mov(position, limit); break;
    case Op::save: code.mov(slot(step.slot), position); break;
    case Op::restore: restore(step.slot); break;
    case Op::branch_if_moved:
      code.cmp(position, slot(step.slot));
      code.jne(label(step.target));
      break;
    case Op::set_counter:
      code.mov(x86::rax, ~step.number);
      code.mov(slot(step.slot), x86::rax);
      break;
    case Op::count_down:
      code.cmp(slot(step.slot), -1);
      code.adc(slot(step.slot), 0);
      break;
    case Op::branch_if_zero:
      code.cmp(slot(step.slot), -1);
      code.je(label(step.target));
      break;
    case Op::set_break: code.mov(broke, 1); break;
    case Op::branch_if_break:
      code.shr(broke, 1);
      code.jc(label(step.target));
      break;
    case Op::spend_call:
      code.dec(field(offsetof(Registers, free_calls)));
      code.js(label(step.target));
      break;
    case Op::branch_if_spent:
      code.cmp(field(offsetof(Registers, free_calls)), 0);
      code.js(label(step.target));
      break;
    case Op::branch_before_report:
      code.cmp(position, field(offsetof(Registers, next_report)));
      code.jb(label(step.target));
      break;
    case Op::call: call(step); break;
    case Op::succeed:
    case Op::fail:
      code.add(x86::rsp, frame_size_);  // clears the carry
      if (step.op == Op::fail) code.stc();
      code.ret();
      break;
    case Op::abandon: code.jmp(abandon_label()); break;
    case Op::support: call_support(step.support, step.site, step.slot, step.target); break;
  }
}

void X86Emitter::restore(std::size_t from) {
  assembler_.mov(position, slot(from));
  const std::optional<Support>& uncover = bytecode().uncover;
  if (!uncover) return;
  const asmjit::Label done = assembler_.newLabel();
  assembler_.cmp(position, field(offsetof(Registers, first)));
  assembler_.jb(uncover_later(*uncover, done));
  assembler_.bind(done);
}

void X86Emitter::call(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const auto depth = static_cast<std::int32_t>(step.depth);
  code.sub(depth_left, depth);
  code.js(label(step.overflow));
  code.cmp(x86::rsp, field(offsetof(Registers, stack_limit)));
  code.jb(label(step.overflow));
  code.call(function_label(step.number));
  code.lea(depth_left, x86::ptr(depth_left, depth));
  code.jc(label(step.target));
}

void X86Emitter::call_support(Support support, const Site* site, std::size_t first_slot, Label fail) {
  x86::Assembler& code = assembler_;
  if (support.acts) {
    code.mov(field(offsetof(Registers, stack_top)), x86::rsp);
    code.mov(field(offsetof(Registers, depth_left)), depth_left);
  }
  code.mov(x86::rdi, shared);
  code.mov(x86::rsi, reinterpret_cast<std::uintptr_t>(site));
  code.mov(x86::rdx, position);
  code.lea(x86::rcx, slot(first_slot));
  code.mov(x86::rax, reinterpret_cast<std::uintptr_t>(support.function));
  code.call(x86::rax);
  if (support.acts) {
    code.mov(base, field(offsetof(Registers, base)));
    code.mov(limit, field(offsetof(Registers, limit)));
  }
  code.cmp(x86::rax, static_cast<std::int64_t>(support_abandoned));
  code.je(abandon_label());
  if (fail != Label::none) code.ja(label(fail));
  code.mov(position, x86::rax);
}

MachineCode emit(const Bytecode& bytecode) {
  if (!__builtin_cpu_supports("ssse3")) throw NeedsInterpreter{"the native matcher needs a processor with SSSE3"};
  return X86Emitter(bytecode).assemble();
}

}  // namespace parse::native
