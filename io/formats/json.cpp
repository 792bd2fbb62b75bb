// The formats `json` and `jsonl`. The output is valid whatever the values hold.
#include <charconv>
#include <cmath>

#include "engine/value/block.hpp"
#include "engine/value/context.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"
#include "io/formats/format.hpp"
#include "io/formats/spelling.hpp"
#include "io/formats/tree.hpp"

namespace parse::io {
namespace {

// Spells values into a buffer.
class JsonSpeller {
 public:
  static constexpr std::size_t longest_scalar = longest_integer;

  JsonSpeller(ByteBuffer& into, FormatNotes& notes) : into_(into), notes_(notes) {}

  void string(std::string_view text) {
    into_.append('"');
    write_escaped<Special>(text, into_, [this](std::string_view rest) { return special(rest); });
    into_.append('"');
  }

  void cell(const Cell& cell) {
    if (cell.kind == Cell::Kind::text) return string(cell.data);
    if (cell.kind == Cell::Kind::numeral) return into_.append(cell.data);
    cell.kind == Cell::Kind::bytes ? binary(cell.data) : value(cell.value);
  }

  // The same for the commonest cells, straight into room for `longest_scalar` more bytes than the cell's data has.
  // Gives the end, or null for any other cell.
  [[gnu::always_inline]] static char* simple_cell(const Cell& cell, char* out, Readable readable) {
    if (cell.kind == Cell::Kind::text) {
      const std::string_view text = cell.data;
      if (!Special::copy_if_plain(text, out + 1, readable)) return nullptr;
      out[0] = out[text.size() + 1] = '"';
      return out + text.size() + 2;
    }
    if (cell.kind != Cell::Kind::value) return nullptr;
    if (cell.value.is(Type::none)) return std::copy_n("null", 4, out);
    return cell.value.is(Type::integer) ? spell_integer(cell.value.as_integer(), out) : nullptr;
  }

 private:
  using Special = SpecialBytes<true, '"', '\\'>;

  void binary(std::string_view bytes) {
    into_.append('"');
    write_hex(bytes, into_);
    into_.append('"');
  }

  std::size_t special(std::string_view text) {
    if (!is_ascii(text.front())) return beyond_ascii(text);
    constexpr std::string_view escaped = "\"\\\n\r\t\b\f";
    constexpr std::string_view letters = "\"\\nrtbf";
    into_.append('\\');
    if (const std::size_t index = escaped.find(text.front()); index != std::string_view::npos) {
      into_.append(letters[index]);
    } else {
      into_.append("u00");
      write_hex(text.substr(0, 1), into_);
    }
    return 1;
  }

  std::size_t beyond_ascii(std::string_view text) {
    std::size_t size = 0;
    while (size < text.size() && !is_ascii(text[size])) {
      const Decoded character = decode_common(text.substr(size));
      if (is_stray_byte(character.code)) break;
      size += character.size;
    }
    into_.append(size > 0 ? text.substr(0, size) : "\uFFFD");
    if (size > 0) return size;
    notes_.replaced_bytes = true;
    return 1;
  }

  void value(const Value& item) {
    if (is_any_list(item.type()) || item.is(Type::map) || item.is(Type::object)) return container(item);
    scalar(item);
  }

  // Not inlined, to keep its strings out of the frames of a deep recursion.
  [[gnu::noinline]] void scalar(const Value& item) {
    switch (item.type()) {
      case Type::unset:
      case Type::none: return into_.append("null");
      case Type::logic: return into_.append(item.as_logic() ? "true" : "false");
      case Type::integer: return write_integer(item.as_integer(), into_);
      case Type::floating:
      case Type::percent: return floating(item.as_floating());
      case Type::string:
      case Type::binary: return cell(cell_of(item));
      default: return string(form(item));
    }
  }

  void floating(double number) {
    if (!std::isfinite(number)) return into_.append("null");
    std::array<char, 32> digits{};
    const std::string_view text(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
    into_.append(text);
    if (text.find_first_of(".e") == std::string_view::npos) into_.append(".0");
  }

  void container(const Value& item) {
    const OpenValue guard(path_, item);
    if (is_any_list(item.type())) return list(item.items());
    into_.append('{');
    if (item.is(Type::map)) {
      as_map(item).for_each([this](const Value& name, const Value& entry) { member(name, entry); });
    } else {
      const Context& object = *item.context();
      for (std::size_t slot = 0; slot < object.symbols.size(); ++slot) {
        member(Value::word(object.symbols[slot]), object.values[slot]);
      }
    }
    close('}');
  }

  void list(std::span<const Value> items) {
    const bool named = is_named_row(items, [](const Value& item) { return item.is(Type::set_word); });
    into_.append(named ? '{' : '[');
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (named) key(items[index++]);
      value(items[index]);
      into_.append(',');
    }
    close(named ? '}' : ']');
  }

  void member(const Value& name, const Value& item) {
    key(name);
    value(item);
    into_.append(',');
  }

  [[gnu::noinline]] void key(const Value& name) {
    is_any_word(name.type()) ? string(name.symbol().name()) : string(form(name));
    into_.append(':');
  }

  void close(char bracket) {
    if (into_.view().ends_with(',')) into_.truncate(into_.size() - 1);
    into_.append(bracket);
  }

  ByteBuffer& into_;
  FormatNotes& notes_;
  OpenValue::Path path_;
};

class JsonlFormat : public Format {
 public:
  using Format::Format;

  void row(const Record& record) override {
    write_record(record);
    buffer().append('\n');
  }

 protected:
  JsonSpeller& speller() { return speller_; }

  void write_record(const Record& record) {
    open_labels(record.line);
    record.bare ? speller_.cell(record[0]) : write_cells(record);
    if (record.is_context) buffer().append(",\"context\":true");
    close_labels();
  }

  void open_labels(std::size_t line) {
    if (!labels_) return;
    buffer().append('{');
    if (options().file_names) {
      buffer().append("\"file\":");
      speller_.string(context().file_name);
      buffer().append(',');
    }
    if (options().line_numbers) {
      buffer().append("\"line\":");
      write_integer(line, buffer());
      buffer().append(',');
    }
    buffer().append("\"value\":");
  }

  void close_labels() {
    if (labels_) buffer().append('}');
  }

 private:
  void write_cells(const Record& record) {
    ByteBuffer& into = buffer();
    const bool named = record.names != nullptr;
    if (named && record.names->version != spelled_version_) spell(*record.names);
    into.append(named ? '{' : '[');
    const std::size_t step = record.interleaved ? 2 : 1;
    const std::size_t size = record.size();
    const Cell* cell = record.cells.data() + (size > 0 ? step - 1 : 0);
    const Readable readable(record.text);
    Appender appender(into);
    for (std::size_t index = 0; index < size; ++index) {
      const Phrase& key = named ? keys_[index] : index > 0 ? comma_ : nothing_;
      const Cell& next = cell[index * step];
      char* const out =
          key.write(appender.room(key.room() + JsonSpeller::longest_scalar + (is_view(next) ? next.data.size() : 0)));
      char* const after = JsonSpeller::simple_cell(next, out, readable);
      appender.extend_to(after != nullptr ? after : out);
      if (after == nullptr) appender.lend([&] { speller_.cell(next); });
    }
    char* const closing = appender.room(1);
    *closing = named ? '}' : ']';
    appender.extend_to(closing + 1);
  }

  void spell(const Names& names) {
    keys_.clear();
    for (const std::string& name : names.list) {
      ByteBuffer key;
      if (!keys_.empty()) key.append(',');
      JsonSpeller(key, context().notes).string(name);
      key.append(':');
      keys_.emplace_back(key.view());
    }
    spelled_version_ = names.version;
  }

  const bool labels_ = options().file_names || options().line_numbers || options().marks_context;
  JsonSpeller speller_{buffer(), context().notes};
  const Phrase nothing_{""};
  const Phrase comma_{","};
  std::vector<Phrase> keys_;
  std::size_t spelled_version_ = 0;
};

class JsonFormat final : public JsonlFormat {
 public:
  using JsonlFormat::JsonlFormat;

  void row(const Record& record) override {
    const bool alone = record.whole_result && stands_alone();
    if (!alone) separate();
    write_record(record);
    written_ = alone ? Written::object : Written::array;
  }

  void tree(const Tree& tree) override {
    static constexpr Tree::Punctuation marks{
        "{\"rule\":", ",\"level\":", ",\"start\":", ",\"end\":", ",\"children\":[", "]}", ","};
    for (std::size_t root = 0; root < tree.size(); root = tree.after(root)) {
      const bool alone = stands_alone() && tree.after(root) == tree.size();
      if (!alone) separate();
      written_ = alone ? Written::object : Written::array;
      open_labels(tree.line());
      tree.write_nested(root, marks, output(), [this](std::string_view name) { speller().string(name); });
      close_labels();
    }
  }

  void finish() override {
    if (written_ == Written::nothing) buffer().append('[');
    buffer().append(written_ == Written::object ? "\n" : "]\n");
  }

  // A worker cannot know whether its first row is the run's first, and begins with a comma.
  void join(std::string_view bytes) override {
    if (bytes.empty()) return;
    separate();
    written_ = Written::array;
    output().write(bytes.substr(1));
  }

 private:
  enum class Written : std::uint8_t { nothing, array, object };

  bool stands_alone() const { return options().one_whole_input && written_ == Written::nothing; }
  void separate() { buffer().append(written_ == Written::nothing && !context().worker ? '[' : ','); }

  Written written_ = Written::nothing;
};

}  // namespace

void write_json(const Cell& cell, ByteBuffer& into, FormatNotes& notes) { JsonSpeller(into, notes).cell(cell); }

std::unique_ptr<Format> make_json_format(FormatContext& context) { return std::make_unique<JsonFormat>(context); }
std::unique_ptr<Format> make_jsonl_format(FormatContext& context) { return std::make_unique<JsonlFormat>(context); }

}  // namespace parse::io
