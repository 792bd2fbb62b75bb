// The `red` format: molded values, as one block for a whole input and otherwise a row a line.
#include "engine/eval/convert_scalar.hpp"
#include "engine/value/mold.hpp"
#include "io/formats/format.hpp"
#include "io/formats/spelling.hpp"
#include "io/formats/tree.hpp"

namespace parse::io {
namespace {

class RedFormat final : public Format {
 public:
  using Format::Format;

  void row(const Record& record) override {
    if (options().rows == RowKind::block) return add_to_block(record);
    write_labels(context(), record.line, buffer(), record.is_context);
    write_record(record, buffer());
    buffer().append(options().terminator);
  }

  void gap() override { write_gap(context(), buffer()); }

  void tree(const Tree& tree) override {
    static constexpr Tree::Punctuation marks{"[rule: ", " level: ", " start: ", " end: ", " children: [", "]]", " "};
    for (std::size_t root = 0; root < tree.size(); root = tree.after(root)) {
      write_labels(context(), tree.line(), buffer());
      tree.write_nested(root, marks, output(), [this](std::string_view name) { buffer().append(name); });
      buffer().append(options().terminator);
    }
  }

  void end_input(bool collected) override {
    if (options().rows != RowKind::block || (block_ == BlockState::absent && !collected)) return;
    if (block_ == BlockState::absent) open_block();
    release_block();
    buffer().append(']');
    buffer().append(options().terminator);
    block_ = BlockState::absent;
  }

  // A block that has begun to show is left open, so that it does not pass for complete.
  void abandon_input() override {
    if (block_ == BlockState::streaming) buffer().append(options().terminator);
    held_.clear();
    block_ = BlockState::absent;
  }

  bool is_under_way() const override { return options().rows != RowKind::block || block_ == BlockState::streaming; }
  void resume(bool within_input) override { block_ = within_input ? BlockState::streaming : BlockState::absent; }

 private:
  // A small block is held until it is complete, so that what parens print does not land inside it.
  enum class BlockState : std::uint8_t { absent, held, streaming };
  static constexpr std::size_t most_held = std::size_t{64} << 10;

  void open_block() {
    write_labels(context(), 1, held_);
    held_.append('[');
    block_ = BlockState::held;
  }

  void release_block() {
    block_ = BlockState::streaming;
    buffer().append(held_.view());
    held_.clear();
  }

  void add_to_block(const Record& record) {
    ByteBuffer& into = block_ == BlockState::streaming ? buffer() : held_;
    block_ == BlockState::absent ? open_block() : into.append(' ');
    write_record(record, into);
    if (held_.size() > most_held) release_block();
  }

  void write_record(const Record& record, ByteBuffer& into) {
    if (record.bare) return write_molded(record[0], into);
    if (record.names != nullptr && record.names->version != spelled_version_) spell(*record.names);
    into.append('[');
    for (std::size_t index = 0; index < record.size(); ++index) {
      if (index > 0) into.append(' ');
      if (record.names != nullptr) into.append(set_words_[index]);
      write_molded(record[index], into);
    }
    into.append(']');
  }

  void spell(const Names& names) {
    set_words_.clear();
    for (const std::string& name : names.list) {
      // A header's name may be one that no set-word can spell.
      const std::optional<Value> word = single_value_in(name + ':');
      const bool spells = word && word->is(Type::set_word) && word->symbol().name() == name;
      set_words_.push_back(mold(spells ? *word : Value::string(name)) + ' ');
    }
    spelled_version_ = names.version;
  }

  BlockState block_ = BlockState::absent;
  ByteBuffer held_;
  std::vector<std::string> set_words_;
  std::size_t spelled_version_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_red_format(FormatContext& context) { return std::make_unique<RedFormat>(context); }

}  // namespace parse::io
