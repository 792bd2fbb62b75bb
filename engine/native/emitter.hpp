// What the emitters for all processors share: labels, tables, the order of the code, and the plan of a dispatch. A
// derived class only selects instructions.
#pragma once

#include <asmjit/core.h>

#include <functional>
#include <map>
#include <vector>

#include "engine/native/byte_tests.hpp"
#include "engine/native/machine_code.hpp"

namespace parse::native {

class Emitter : private asmjit::ErrorHandler {
 public:
  // Call it once. Throws NeedsInterpreter if anything could not be encoded.
  MachineCode assemble();

 protected:
  // A longer run goes to a wider kernel, which also remembers it.
  static constexpr int inline_vectors = 4;

  explicit Emitter(const Bytecode& bytecode) : bytecode_(bytecode) {}

  const Bytecode& bytecode() const { return bytecode_; }
  asmjit::Label label(Label label) const { return labels_[static_cast<std::size_t>(label)]; }
  asmjit::Label function_label(std::size_t number) const { return functions_[number]; }
  asmjit::Label abandon_label() const { return abandon_; }
  // Code that rarely runs goes after the function.
  asmjit::Label later(std::function<void()> emit);
  // The offset of these bytes from `Registers::tables`. Their size keeps the tables aligned to 16.
  std::int32_t add_table(std::string_view bytes);
  std::int32_t add_table(const NibbleTable& bytes);

  void dispatch(const Instruction& step, Label next);
  // The loaded byte is one of `known`. Both `wanted` and the rest of `known` have members.
  void branch_on_set(const ByteSet& wanted, const ByteSet& known, bool when_member, const asmjit::Label& target);
  // Goes to `done` at the first byte that is no member, or at the limit.
  void skip_bytewise(const ByteSet& members, const asmjit::Label& done);
  // Code that brings a restored position out from behind the gap, and then goes to `done`.
  asmjit::Label uncover_later(Support uncover, const asmjit::Label& done);
  // Code that fills the stop map of a run, and then goes to `again`.
  asmjit::Label fill_map_later(const Instruction& step, const asmjit::Label& again);

 private:
  struct Branch {
    ByteSet bytes;
    Label target;
  };

  virtual asmjit::BaseAssembler& assembler() = 0;
  // The code of `MachineCode::entry`. It also binds the label for abandoning.
  virtual void entry() = 0;
  virtual void open_frame(const Function& function) = 0;
  // `next` is the label that follows, if one does.
  virtual void instruction(const Instruction& step, Label next) = 0;
  virtual void call_support(Support support, const Site* site, std::size_t first_slot, Label fail) = 0;
  virtual void jump(const asmjit::Label& target) = 0;
  virtual void branch_at_limit(const asmjit::Label& target) = 0;
  virtual void step_over_byte() = 0;
  // Loads the byte at the position, for the three below. Their tables have an entry for each byte.
  virtual void load_byte() = 0;
  virtual void branch_on_range(ByteRange range, bool when_inside, const asmjit::Label& target) = 0;
  virtual void branch_on_table(std::int32_t table, bool when_set, const asmjit::Label& target) = 0;
  virtual void jump_through_table(std::int32_t indexes, const std::vector<asmjit::Label>& targets) = 0;

  void handleError(asmjit::Error /*error*/, const char* /*message*/, asmjit::BaseEmitter* /*origin*/) override {
    has_failed_ = true;
  }
  void function(std::size_t number);
  void jump_by_byte(const std::vector<Branch>& branches);
  MachineCode finish();

  const Bytecode& bytecode_;
  asmjit::CodeHolder code_;
  bool has_failed_ = false;
  std::vector<asmjit::Label> labels_;
  std::vector<asmjit::Label> functions_;
  asmjit::Label abandon_;
  std::vector<std::pair<asmjit::Label, std::function<void()>>> later_;
  std::string tables_;
  std::map<std::string, std::int32_t, std::less<>> table_offsets_;
};

}  // namespace parse::native
