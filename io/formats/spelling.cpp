// Cells as text. The common kinds are spelled here, and the rest by the engine's `mold` and `form`.
#include "io/formats/spelling.hpp"

#include <algorithm>

#include "engine/value/error.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"
#include "io/formats/colors.hpp"

namespace parse::io {
namespace {

void write_binary(std::string_view bytes, ByteBuffer& into) {
  into.append("#{");
  write_hex(bytes, into);
  into.append('}');
}

void write_molded_text(std::string_view text, ByteBuffer& into) {
  if (text.size() > longest_in_quotes || SpecialBytes<true, '"', '^', '\x7F'>::find(text) < text.size()) {
    return into.append(string_literal(text, false));
  }
  into.append('"');
  into.append(text);
  into.append('"');
}

}  // namespace

void write_hex(std::string_view bytes, ByteBuffer& into) {
  char* out = into.room(2 * bytes.size());
  for (const char byte : bytes) {
    *out++ = hex_alphabet[static_cast<unsigned char>(byte) / 16];
    *out++ = hex_alphabet[static_cast<unsigned char>(byte) % 16];
  }
  into.extend_to(out);
}

void write_molded(const Cell& cell, ByteBuffer& into) {
  if (cell.kind == Cell::Kind::text) return write_molded_text(cell.data, into);
  if (cell.kind == Cell::Kind::numeral) return into.append(cell.data);
  if (cell.kind == Cell::Kind::bytes) return write_binary(cell.data, into);
  if (cell.value.is(Type::integer)) return write_integer(cell.value.as_integer(), into);
  into.append(mold(cell.value, {.flat = true}));
}

void write_formed(const Cell& cell, ByteBuffer& into) {
  if (cell.kind == Cell::Kind::text || cell.kind == Cell::Kind::numeral) return into.append(cell.data);
  if (cell.kind == Cell::Kind::bytes) return write_binary(cell.data, into);
  if (cell.value.is(Type::integer)) return write_integer(cell.value.as_integer(), into);
  if (const Cell view = cell_of(cell.value); is_view(view)) return write_formed(view, into);
  into.append(form(cell.value));
}

void write_labels(const FormatContext& context, std::size_t line, ByteBuffer& into, bool is_context) {
  const WriteOptions& options = context.options;
  const auto label = [&](std::string_view color, const auto& write) {
    if (options.color) into.append(color);
    write();
    if (options.color) into.append(colors::plain);
    if (options.paints_separators) into.append(colors::separator);
    into.append(is_context ? '-' : ':');
    if (options.paints_separators) into.append(colors::plain);
  };
  if (options.file_names) label(colors::file_name, [&] { into.append(context.file_name); });
  if (options.line_numbers) label(colors::line_number, [&] { write_integer(line, into); });
}

void write_gap(const FormatContext& context, ByteBuffer& into) {
  into.append(painted(colors::separator, "--", context.options.color));
  into.append('\n');
}

// A cycle repeats for ever, so it is enough to look for one whenever the depth has doubled.
OpenValue::OpenValue(Path& path, const Value& container) : depth_("values"), path_(path) {
  const auto is_same = [&container](const Value* outer) {
    return outer->heap_object() == container.heap_object() && outer->index() == container.index();
  };
  if (std::has_single_bit(path.size()) && std::ranges::any_of(path, is_same)) {
    throw Error(ErrorKind::script, "invalid-data", "a value that contains itself cannot be written in this format");
  }
  path.push_back(&container);
}

}  // namespace parse::io
