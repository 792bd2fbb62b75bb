// Line endings, found with the C library's vector searches except in the rare files whose lines end in CR.
#include "io/coding/line_endings.hpp"

#include <algorithm>
#include <cstring>

#include "engine/platform/platform.hpp"
#include "engine/scan/byte_places.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/extent.hpp"

namespace parse::io {
namespace {

constexpr std::size_t absent = std::string_view::npos;

bool is_crlf_at(std::string_view saved, std::size_t offset) { return saved.substr(offset).starts_with("\r\n"); }

// Looks for the LF, because text with many a lone CR is not rare.
std::size_t find_crlf(std::string_view saved, std::size_t from) {
  std::size_t feed = saved.find('\n', from + 1);
  while (feed != absent && saved[feed - 1] != '\r') feed = saved.find('\n', feed + 1);
  return feed == absent ? absent : feed - 1;
}

// Gives the end. There is room for all the rest of the text, so a short line is copied with what follows it, which
// takes no branch on its size.
char* copy_line(std::string_view text, Extent line, char* to) {
  constexpr std::size_t short_line = 96;
  if (line.size() <= short_line && line.begin + short_line <= text.size()) {
    std::memcpy(to, text.data() + line.begin, short_line);
  } else {
    copy_bytes(to, text.substr(line.begin, line.size()));
  }
  return to + line.size();
}

}  // namespace

std::size_t LineEndings::count(std::string_view saved) const {
  std::size_t endings = count_byte(saved, separator);
  if (!lone_cr) return endings;
  for (std::size_t at = saved.find('\r'); at != absent; at = saved.find('\r', at + 1)) {
    if (!is_crlf_at(saved, at)) ++endings;
  }
  return endings;
}

std::size_t LineEndings::next_cut(std::string_view saved, std::size_t from) const {
  const std::size_t at = lone_cr ? find_line_break(saved, from) : saved.find(separator, from);
  if (at >= saved.size()) return saved.size();
  return at + (is_crlf_at(saved, at) ? 2 : 1);
}

std::size_t LineEndings::last_cut(std::string_view saved, std::size_t from) const {
  if (lone_cr && saved.ends_with('\r')) saved.remove_suffix(1);
  if (lone_cr && from > 0) --from;  // what was a final CR before
  if (from >= saved.size()) return 0;
  const auto after_last = [&](char byte) -> std::size_t {
    const char* const found = platform::find_last_byte(saved.substr(from), byte);
    return found == nullptr ? 0 : static_cast<std::size_t>(found - saved.data()) + 1;
  };
  return std::max(after_last(separator), lone_cr ? after_last('\r') : 0);
}

std::string_view LineEndings::first(std::string_view saved) const {
  const std::size_t feed = saved.find('\n');
  const std::string_view line = saved.substr(0, feed);
  if (const std::size_t at = lone_cr ? line.find('\r') : absent; at != absent) {
    return is_crlf_at(saved, at) ? "\r\n" : "\r";
  }
  return feed != absent && line.ends_with('\r') ? "\r\n" : "\n";
}

bool LineEndings::translate(std::string_view saved, ByteBuffer& into) const {
  std::size_t at = crlf ? saved.find('\r') : absent;
  if (at != absent && !lone_cr) at = find_crlf(saved, at);
  if (at == absent) return false;
  Appender appender(into);
  char* out = appender.room(saved.size());
  std::size_t done = 0;
  for (BytePlaces returns(saved, '\r', at); (at = returns.next()) < saved.size();) {
    const bool is_crlf = at + 1 < saved.size() && saved[at + 1] == '\n';
    if (!is_crlf && !lone_cr) continue;
    out = copy_line(saved, {done, at}, out);
    *out++ = '\n';
    done = at + (is_crlf ? 2 : 1);
  }
  appender.extend_to(copy_line(saved, {done, saved.size()}, out));
  return true;
}

void add_with_ending(std::string_view text, std::string_view ending, ByteBuffer& into) {
  Appender appender(into);
  char* out = appender.room(text.size() + count_byte(text, '\n'));
  std::size_t done = 0;
  BytePlaces feeds(text, '\n');
  for (std::size_t feed = 0; (feed = feeds.next()) < text.size(); done = feed + 1) {
    out = copy_line(text, {done, feed}, out);
    const std::string_view own = feed > done && text[feed - 1] == '\r' ? "\n" : ending;
    out[0] = own.front();
    out[own.size() - 1] = own.back();
    out += own.size();
  }
  appender.extend_to(copy_line(text, {done, text.size()}, out));
}

std::size_t LineEndings::saved_size(std::string_view saved, std::size_t text_size) const {
  std::size_t size = text_size;
  if (!crlf) return size;
  // Each CRLF that begins within the size makes it one byte longer.
  for (std::size_t at = 0; (at = find_crlf(saved.substr(0, size + 1), at)) != absent; at += 2) ++size;
  return size;
}

}  // namespace parse::io
