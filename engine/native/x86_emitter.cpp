// Control flow. A rule is a function with its slots on the machine's stack, and returns with the carry flag set if it
// failed. Abandoning an attempt just resets the stack pointer.
#include "engine/native/x86_emitter.hpp"

#include <cstring>

#include "engine/rules/builder.hpp"

namespace parse::native {

namespace x86 = asmjit::x86;

X86Emitter::X86Emitter(const Bytecode& bytecode) : bytecode_(bytecode) {
  code_.init(asmjit::Environment::host());
  code_.attach(&assembler_);
  std::generate_n(std::back_inserter(labels_), bytecode.labels, [&] { return assembler_.newLabel(); });
  std::generate_n(std::back_inserter(functions_), bytecode.functions.size(), [&] { return assembler_.newLabel(); });
  abandon_ = assembler_.newLabel();
  entry();
  for (std::size_t number = 0; number < bytecode.functions.size(); ++number) function(number);
}

MachineCode X86Emitter::finish() {
  constexpr std::size_t cache_line = 64;
  if (code_.flatten() != asmjit::kErrorOk || code_.hasUnresolvedLinks())
    throw NeedsInterpreter{"the rules could not be assembled"};
  const std::size_t code_size = (code_.codeSize() + cache_line - 1) / cache_line * cache_line;
  MachineCode code;
  code.memory = executable_memory(code_size + tables_.size(), [&](void* pages) {
    code_.relocateToBase(reinterpret_cast<std::uintptr_t>(pages));
    code_.copyFlattenedData(pages, code_size);
    code.tables = std::memcpy(static_cast<char*>(pages) + code_size, tables_.data(), tables_.size());
    code.entry = reinterpret_cast<decltype(code.entry)>(pages);
  });
  return code;
}

asmjit::Label X86Emitter::later(std::function<void()> emit) {
  return later_.emplace_back(assembler_.newLabel(), std::move(emit)).first;
}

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
  code.call(functions_.front());
  code.sbb(x86::rax, x86::rax);  // all ones is `support_failed`
  code.or_(x86::rax, position);
  code.bind(leave);
  code.mov(field(offsetof(Registers, stack_bottom)), 0);
  code.mov(field(offsetof(Registers, stack_top)), 0);
  code.pop(x86::rcx);
  for (auto value = saved.rbegin(); value != saved.rend(); ++value) code.pop(*value);
  code.ret();

  code.bind(abandon_);
  code.mov(x86::rsp, field(offsetof(Registers, stack_bottom)));
  code.mov(x86::rax, static_cast<std::int64_t>(support_abandoned));
  code.jmp(leave);
}

void X86Emitter::function(std::size_t number) {
  const Function& function = bytecode_.functions[number];
  // With the return address, an odd number of slots keeps the stack aligned.
  frame_size_ = static_cast<std::int32_t>(8 * (function.slots | 1U));
  assembler_.align(asmjit::AlignMode::kCode, 16);
  assembler_.bind(functions_[number]);
  assembler_.sub(x86::rsp, frame_size_);
  for (auto step = function.code.begin(); step != function.code.end(); ++step) {
    const bool before_label = step + 1 != function.code.end() && step[1].op == Op::label;
    instruction(*step, before_label ? step[1].target : Label::none);
  }
  while (!later_.empty()) {
    for (const auto& [start, emit] : std::exchange(later_, {})) {
      assembler_.bind(start);
      emit();
    }
  }
}

// `next` is the label that follows, if one does.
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
    case Op::abandon: code.jmp(abandon_); break;
    case Op::support: call_support(step.support, step.site, step.slot, step.target); break;
  }
}

void X86Emitter::restore(std::size_t from) {
  assembler_.mov(position, slot(from));
  if (!bytecode_.uncover) return;
  const asmjit::Label done = assembler_.newLabel();
  assembler_.cmp(position, field(offsetof(Registers, first)));
  assembler_.jb(later([this, done, uncover = *bytecode_.uncover] {
    call_support(uncover, bytecode_.sites.front().get(), 0, Label::none);
    assembler_.jmp(done);
  }));
  assembler_.bind(done);
}

void X86Emitter::call(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const auto depth = static_cast<std::int32_t>(step.depth);
  code.sub(depth_left, depth);
  code.js(label(step.overflow));
  code.cmp(x86::rsp, field(offsetof(Registers, stack_limit)));
  code.jb(label(step.overflow));
  code.call(functions_[step.number]);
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
  code.je(abandon_);
  if (fail != Label::none) code.ja(label(fail));
  code.mov(position, x86::rax);
}

MachineCode emit(const Bytecode& bytecode) {
  if (!__builtin_cpu_supports("ssse3")) throw NeedsInterpreter{"the native matcher needs a processor with SSSE3"};
  return X86Emitter(bytecode).finish();
}

}  // namespace parse::native
