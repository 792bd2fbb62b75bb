// The formats `csv` and `tsv`. The first row settles the columns, and later named rows are placed under them.
#include <algorithm>
#include <optional>

#include "engine/scan/bytes.hpp"
#include "engine/value/error.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/utf8.hpp"
#include "io/formats/escape.hpp"
#include "io/formats/format.hpp"
#include "io/formats/formula.hpp"
#include "io/formats/spelling.hpp"

namespace parse::io {
namespace {

struct Csv {
  static constexpr char separator = ',';
  static constexpr bool is_opened_in_spreadsheets = true;
  using Special = SpecialBytes<false, ',', '"', '\n', '\r'>;

  static void write(std::string_view prefix, std::string_view text, ByteBuffer& into) {
    if (Special::find(text) == text.size()) {
      into.append(prefix);
      return into.append(text);
    }
    char* out = into.room(prefix.size() + text.size() + most_quotes(text) + 2 + spare_room);
    *out++ = '"';
    out = std::ranges::copy(prefix, out).out;
    if (SpecialBytes<false, '"'>::copy_if_plain(text, out, {})) {
      out += text.size();
    } else {
      for (const char byte : text) {
        out[0] = byte;
        out[1] = '"';
        out += byte == '"' ? 2 : 1;
      }
    }
    *out++ = '"';
    into.extend_to(out);
  }

  // Most cells are too short for the count to be worth making.
  static std::size_t most_quotes(std::string_view text) {
    constexpr std::size_t short_cell = 1024;
    return text.size() < short_cell ? text.size() : count_byte(text, '"');
  }

  // A blank line would read back as no row, and with no comma in sight another separator might be guessed.
  static void protect_only_cell(ByteBuffer& into, std::size_t start) {
    const std::string_view cell = into.view().substr(start);
    const bool blank = cell.find_first_not_of(' ') == std::string_view::npos;
    const bool misleads = SpecialBytes<false, ';', '\t'>::find(cell) < cell.size() || cell.starts_with("sep=");
    if (cell.starts_with('"') || !(blank || misleads)) return;
    const std::string quoted = '"' + std::string(cell) + '"';
    into.truncate(start);
    into.append(quoted);
  }
};

struct Tsv {
  static constexpr char separator = '\t';
  static constexpr bool is_opened_in_spreadsheets = false;
  using Special = SpecialBytes<false, '\t', '\n', '\r', '\\'>;

  static void write(std::string_view /*prefix*/, std::string_view text, ByteBuffer& into) {
    write_escaped<Special>(text, into, [&into](std::string_view rest) {
      constexpr std::string_view escaped = "\t\n\r\\";
      into.append('\\');
      into.append("tnr\\"[escaped.find(rest.front())]);
      return 1U;
    });
  }

  static void protect_only_cell(ByteBuffer& /*into*/, std::size_t /*start*/) {}
};

struct ShownCells : Tsv {
  using Special = SpecialBytes<true, '\x7F'>;

  static void write(std::string_view /*prefix*/, std::string_view text, ByteBuffer& into) {
    into.append(escape_for_terminal(text).text);
  }
};

// For each column, the cell of a named row that belongs there.
class Placement {
 public:
  static constexpr std::size_t no_cell = static_cast<std::size_t>(-1);

  explicit Placement(bool adds_columns) : adds_columns_(adds_columns) {}

  const std::vector<std::size_t>& of(const Names& names, std::vector<std::string>& columns) {
    if (names.version == version_) return cells_;
    version_ = 0;
    cells_.assign(columns.size(), no_cell);
    for (std::size_t cell = 0; cell < names.list.size(); ++cell) {
      const std::size_t column = column_for(names.list[cell], cell, columns);
      cells_[column] = cell;
    }
    version_ = names.version;
    return cells_;
  }

 private:
  // Words ignore case, but the same spelling is the better match.
  std::size_t column_for(const std::string& name, std::size_t cell, std::vector<std::string>& columns) {
    for (const bool exact_case : {true, false}) {
      for (std::size_t step = 0; step < columns.size(); ++step) {
        const std::size_t column = (cell + step) % columns.size();
        const std::string& title = columns[column];
        if (cells_[column] == no_cell && match_prefix(title, name, exact_case) == title.size()) return column;
      }
    }
    if (!adds_columns_) {
      throw Error(ErrorKind::script, "invalid-data",
                  "a row has the name \"" + name + "\", which is not among the first row's names");
    }
    columns.push_back(name);
    cells_.push_back(no_cell);
    return columns.size() - 1;
  }

  bool adds_columns_;
  std::vector<std::size_t> cells_;
  std::size_t version_ = 0;
};

template <typename Dialect>
class TableFormat final : public Format {
 public:
  using Format::Format;

  void header(const Names& names) override {
    if (!columns_) settle_columns(names.list);
  }

  void row(const Record& record) override {
    if (!columns_) settle_columns(record.names != nullptr ? record.names->list : std::vector<std::string>());
    ByteBuffer& into = buffer();
    const std::size_t start = into.size();
    if (options().file_names) write_text(context().file_name);
    if (options().line_numbers) write_other(value_cell(Value::integer(static_cast<std::int64_t>(record.line))));
    if (record.names == nullptr) {
      write_cells(record, record.size(), [](std::size_t column) { return column; });
    } else {
      const std::span<const std::size_t> places = placement_.of(*record.names, *columns_);
      write_cells(record, places.size(), [places](std::size_t column) { return places[column]; });
    }
    if (options().marks_context) write_text(record.is_context ? "true" : "false");
    end_line(start, record.names == nullptr ? record.size() : columns_->size());
  }

 private:
  void settle_columns(const std::vector<std::string>& names) {
    columns_ = names;
    if (names.empty()) return;
    const std::size_t start = buffer().size();
    if (options().file_names) write_text("file");
    if (options().line_numbers) write_text("line");
    for (const std::string& name : names) write_text(name);
    end_line(start, names.size());
  }

  // Each cell is followed by a separator, and the last of these becomes the line's end.
  void end_line(std::size_t start, std::size_t cells) {
    ByteBuffer& into = buffer();
    if (into.size() > start) {
      into.truncate(into.size() - 1);
      if (cells + labels_ == 1) Dialect::protect_only_cell(into, start);
    }
    into.append('\n');
  }

  void write_text(std::string_view text, bool may_be_formula = true) {
    const bool guarded = Dialect::is_opened_in_spreadsheets && may_be_formula && guards_ && is_formula(text);
    if (guarded) context().notes.guarded_formula = true;
    Dialect::write(guarded ? "'" : std::string_view(), text, buffer());
    buffer().append(Dialect::separator);
  }

  template <typename CellOf>
  void write_cells(const Record& record, std::size_t columns, CellOf cell_of_column) {
    static const Cell empty{};
    const Readable readable(record.text);
    const std::size_t step = record.interleaved ? 2 : 1;
    const Cell* const cells = record.cells.data();
    Appender appender(buffer());
    for (std::size_t column = 0; column < columns; ++column) {
      const std::size_t index = cell_of_column(column);
      const Cell& cell = index == Placement::no_cell ? empty : cells[index * step + step - 1];
      if (char* const end = simple_cell(cell, appender, readable)) {
        *end = Dialect::separator;
        appender.extend_to(end + 1);
      } else {
        appender.lend([&] { write_other(cell); });
      }
    }
  }

  // Gives the end, or null for a cell that needs more care.
  [[gnu::always_inline]] static char* simple_cell(const Cell& cell, Appender& appender, Readable readable) {
    if (cell.kind == Cell::Kind::text) {
      const std::string_view text = cell.data;
      char* const out = appender.room(text.size() + spare_room + 1);
      const bool is_plain = Dialect::Special::copy_if_plain(text, out, readable);
      return is_plain && !(Dialect::is_opened_in_spreadsheets && is_formula(text)) ? out + text.size() : nullptr;
    }
    if (cell.kind != Cell::Kind::value || !cell.value.is(Type::integer)) return nullptr;
    return spell_integer(cell.value.as_integer(), appender.room(longest_integer + 1));
  }

  void write_other(const Cell& cell) {
    if (cell.kind == Cell::Kind::text || cell.kind == Cell::Kind::numeral) return write_text(cell.data);
    if (cell.kind == Cell::Kind::bytes) {
      write_hex(cell.data, buffer());
    } else if (cell.value.is(Type::integer)) {
      write_integer(cell.value.as_integer(), buffer());
    } else if (!cell.value.is(Type::none)) {
      return write_value(cell.value);
    }
    buffer().append(Dialect::separator);
  }

  // What nests is molded, since forming it would lose its structure.
  void write_value(const Value& value) {
    if (const Cell view = cell_of(value); is_view(view)) return write_other(view);
    const bool nests = is_any_list(value.type()) || value.is(Type::map) || value.is(Type::object);
    write_text(nests ? mold(value, {.flat = true}) : form(value), !is_number(value.type()) && !value.is(Type::money));
  }

  const bool guards_ = options().formula_guard;
  const std::size_t labels_ =
      (options().file_names ? 1U : 0U) + (options().line_numbers ? 1U : 0U) + (options().marks_context ? 1U : 0U);
  std::optional<std::vector<std::string>>& columns_ = context().columns;
  Placement placement_{std::is_same_v<Dialect, ShownCells>};
};

}  // namespace

std::unique_ptr<Format> make_csv_format(FormatContext& context) { return std::make_unique<TableFormat<Csv>>(context); }
std::unique_ptr<Format> make_tsv_format(FormatContext& context) { return std::make_unique<TableFormat<Tsv>>(context); }
std::unique_ptr<Format> make_shown_format(FormatContext& context) {
  return std::make_unique<TableFormat<ShownCells>>(context);
}

}  // namespace parse::io
