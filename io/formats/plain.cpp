// The formats without any quoting: `lines` and `raw`. Of a named row they write the values.
#include <cstring>

#include "engine/value/block.hpp"
#include "io/formats/colors.hpp"
#include "io/formats/format.hpp"
#include "io/formats/spelling.hpp"
#include "io/formats/tree.hpp"

namespace parse::io {
namespace {

class LinesFormat final : public Format {
 public:
  using Format::Format;

  void row(const Record& record) override {
    ByteBuffer& into = buffer();
    if (options().spaces_rows && (std::exchange(follows_row_, true) || context().worker)) into.append('\n');
    if (labels_) write_labels(context(), record.line, into, record.is_context);
    options().paints_matches && !record.is_context ? write_painted(record) : write_cells(record);
    into.append(options().terminator);
  }

  bool leaves_text_as_it_is() const override { return !options().spaces_rows && !labels_ && !options().paints_matches; }

  void gap() override {
    write_gap(context(), buffer());
    follows_row_ = false;
  }

  // A worker cannot know whether its first row is the run's first, and begins with the empty line.
  void join(std::string_view bytes) override {
    const bool is_first = options().spaces_rows && !bytes.empty() && !std::exchange(follows_row_, true);
    output().write(bytes.substr(is_first ? 1 : 0));
  }

  void tree(const Tree& tree) override {
    ByteBuffer& into = buffer();
    for (std::size_t node = 0; node < tree.size(); ++node) {
      write_labels(context(), tree.line(), into);
      if (const std::size_t indent = std::size_t{2} * tree.level(node); indent > 0) {
        std::memset(into.room(indent), ' ', indent);
        into.extend(indent);
      }
      into.append(tree.name(node));
      for (const std::uint64_t offset : {tree.start(node), tree.end(node)}) {
        into.append(' ');
        write_integer(offset, into);
      }
      if (tree.is_leaf(node) && !tree.text(node).data.empty()) {
        into.append(' ');
        write_molded(tree.text(node), into);
      }
      into.append(options().terminator);
      output().end_record();
    }
  }

 private:
  void write_cells(const Record& record) {
    if (record.size() == 1 && is_verbatim(record[0])) return output().write(record[0].data);
    for (std::size_t index = 0; index < record.size(); ++index) {
      if (index > 0) buffer().append(' ');
      const Cell& cell = record[index];
      is_view(cell) || !cell.value.is(Type::none) ? write_formed(cell, buffer()) : buffer().append(options().none);
    }
  }

  void write_painted(const Record& record) {
    if (record.matches.empty()) {
      buffer().append(colors::match);
      write_cells(record);
      return buffer().append(colors::plain);
    }
    const std::string_view line = record[0].data;
    std::size_t done = 0;
    for (const auto [begin, end] : record.matches) {
      for (const auto part :
           {line.substr(done, begin - done), colors::match, line.substr(begin, end - begin), colors::plain}) {
        buffer().append(part);
      }
      done = end;
    }
    buffer().append(line.substr(done));
  }

  // A selected line of binary input is printed as grep would print it.
  bool is_verbatim(const Cell& cell) const {
    return cell.kind == Cell::Kind::text || (is_view(cell) && options().rows == RowKind::matched_lines);
  }

  const bool labels_ = options().file_names || options().line_numbers;
  bool follows_row_ = false;
};

class RawFormat final : public Format {
 public:
  using Format::Format;

  void row(const Record& record) override {
    if (record.size() == 1 && is_view(record[0])) return output().write(record[0].data);
    for (std::size_t index = 0; index < record.size(); ++index) {
      const Cell& cell = record[index];
      is_view(cell) ? buffer().append(cell.data) : write_value(cell.value);
    }
  }

  void tree(const Tree& tree) override {
    for (std::size_t node = 0; node < tree.size(); ++node) {
      if (tree.is_leaf(node)) output().write(tree.text(node).data);
    }
  }

 private:
  void write_value(const Value& value) {
    if (value.is(Type::none)) return;
    if (is_any_list(value.type())) {
      const OpenValue guard(path_, value);
      for (const Value& item : value.items()) write_value(item);
      return;
    }
    const Cell cell = cell_of(value);
    is_view(cell) ? buffer().append(cell.data) : write_formed(cell, buffer());
  }

  OpenValue::Path path_;
};

}  // namespace

std::unique_ptr<Format> make_lines_format(FormatContext& context) { return std::make_unique<LinesFormat>(context); }
std::unique_ptr<Format> make_raw_format(FormatContext& context) { return std::make_unique<RawFormat>(context); }

}  // namespace parse::io
