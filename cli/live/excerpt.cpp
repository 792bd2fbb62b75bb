#include "cli/live/excerpt.hpp"

#include <deque>

#include "engine/value/utf8.hpp"

namespace parse::cli::live {
namespace {

// Cut as soon as can be, whatever the rules need.
io::ReadOptions for_viewing(io::ReadOptions options) {
  options.whole = false;
  options.cuts_anywhere = !options.binary;
  options.holds_records = options.binary;
  options.lines_ahead = 0;
  return options;
}

}  // namespace

Excerpt Excerpt::of(const Message& message) {
  const auto [begin, first_line, separator, flags] = message.numbers;
  return {message.text, begin, first_line, static_cast<char>(separator), (flags & 1U) != 0, (flags & 2U) != 0};
}

Message Excerpt::as_message() const {
  const unsigned flags = (is_binary ? 1U : 0U) | (reaches_end ? 2U : 0U);
  return {Message::Kind::excerpt, text, {begin, first_line, static_cast<unsigned char>(separator), flags}};
}

void for_each_piece(const ShownInput& input, io::ReadOptions options,
                    const std::function<bool(const io::InputPiece&, std::size_t)>& take) {
  options.leaves_crlf = options.rewrites = false;
  input.rewind();
  io::InputFile file(input.path(), std::move(options));
  std::size_t offset = 0;
  while (std::optional<io::InputPiece> piece = file.next()) {
    piece->prepare();
    if (!take(*piece, offset)) return;
    offset += piece->text().size();
  }
}

Excerpt read_excerpt(const ShownInput& input, io::ReadOptions options, std::size_t offset) {
  Excerpt excerpt{.text = {}, .separator = options.separator, .is_binary = options.binary};
  std::deque<std::pair<io::InputPiece, std::size_t>> kept;
  Extent wanted;
  for_each_piece(input, for_viewing(std::move(options)), [&](const io::InputPiece& piece, std::size_t start) {
    const std::size_t seen = start + piece.text().size();
    const std::size_t middle = std::min(offset, seen);
    wanted = {middle - std::min(middle, Excerpt::before), std::min(seen, middle + Excerpt::after)};
    kept.emplace_back(piece, start);
    while (kept.size() > 1 && kept[1].second <= wanted.begin) kept.pop_front();
    excerpt.reaches_end = piece.last() && wanted.end == seen;
    return wanted.end == seen;
  });
  const auto& [first, first_start] = kept.front();
  std::size_t skipped = wanted.begin - first_start;
  while (!excerpt.is_binary && skipped > 0 && is_continuation(first.text()[skipped]) &&
         wanted.begin - first_start - skipped < longest_character)
    --skipped;
  excerpt.begin = first_start + skipped;
  if (!excerpt.is_binary) excerpt.first_line = first.line_at(skipped);
  for (const auto& [piece, start] : kept)
    excerpt.text += piece.text().substr(0, wanted.end - start).substr(std::exchange(skipped, 0));
  return excerpt;
}

std::size_t offset_of(LineAndColumn place, const ShownInput& input, io::ReadOptions options) {
  const char separator = options.separator;
  std::size_t found = 0;
  for_each_piece(input, for_viewing(std::move(options)), [&](const io::InputPiece& piece, std::size_t start) {
    std::string_view rest = piece.text();
    for (std::size_t end = 0; place.line > 1 && end != no_match;) {
      end = rest.find(separator);
      rest.remove_prefix(end == no_match ? rest.size() : end + 1);
      if (end != no_match) --place.line;
    }
    const std::string_view passed = rest.substr(0, size_of_characters(rest, place.column - 1));
    place.column -= count_characters(passed);
    found = start + piece.text().size() - rest.size() + passed.size();
    return place.line > 1 || place.column > 1;
  });
  return found;
}

}  // namespace parse::cli::live
