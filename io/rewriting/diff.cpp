// A unified diff in one pass over the changes. Each change is widened to whole lines; no search for a shorter diff is
// needed, since the edits say what happened. Lines are those that `patch` sees: they end in LF and keep their CR.
#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "engine/scan/bytes.hpp"
#include "io/rewriting/changes.hpp"
#include "io/rewriting/rewrite.hpp"

namespace parse::io {
namespace {

constexpr std::size_t context_lines = 3;

std::string_view first_line_of(std::string_view text) {
  const std::size_t feed = text.find('\n');
  return feed == std::string_view::npos ? text : text.substr(0, feed + 1);
}

// Where the text's last, unfinished line starts, or the line so many before that.
std::size_t start_of_tail(std::string_view text, std::size_t lines) {
  std::size_t feed = text.rfind('\n');
  for (; lines > 0 && feed != std::string_view::npos; --lines) feed = text.substr(0, feed).rfind('\n');
  return feed == std::string_view::npos ? 0 : feed + 1;
}

std::string_view last_line_of(std::string_view text) {
  return text.substr(start_of_tail(text, text.ends_with('\n') ? 1 : 0));
}

std::string_view first_lines_of(std::string_view text, std::size_t lines) {
  std::size_t size = 0;
  for (; lines > 0; --lines) size += first_line_of(text.substr(size)).size();
  return text.substr(0, size);
}

// Groups whole lines into hunks.
class HunkWriter {
 public:
  // Any amount of unchanged text. Only what may become context is kept.
  void keep(std::string_view text) {
    constexpr std::size_t most = std::size_t{16} << 10;
    if (!text.empty()) end_run();
    for (std::size_t done = 0; done < text.size(); done += most) {
      const std::string_view part = text.substr(done, most);
      recent_.append(part);
      recent_lines_ += count_byte(part, '\n');
      if (recent_lines_ > 2 * context_lines) forget_distant_lines();
    }
  }

  void replace(std::string_view before, std::string_view after) {
    if (before.empty() && after.empty()) return;
    if (body_.empty()) forget_distant_lines();
    write_context(recent_.view());
    recent_.clear();
    recent_lines_ = 0;
    old_.size += write_lines('-', before, body_);
    new_.size += write_lines('+', after, added_);
  }

  std::string_view finish() {
    end_run();
    end_hunk();
    return hunks_.view();
  }

 private:
  struct Range {
    std::size_t before = 0;  // lines before the hunk
    std::size_t size = 0;

    std::string text() const {
      const std::string start = std::to_string(size == 0 ? before : before + 1);
      return size == 1 ? start : start + ',' + std::to_string(size);
    }
    void pass() { before += std::exchange(size, 0); }
  };

  static std::size_t write_lines(char sign, std::string_view text, ByteBuffer& into) {
    std::size_t lines = 0;
    for (; !text.empty(); ++lines) {
      const std::string_view line = first_line_of(text);
      into.append(sign);
      into.append(line);
      if (!line.ends_with('\n')) into.append("\n\\ No newline at end of file\n");
      text.remove_prefix(line.size());
    }
    return lines;
  }

  std::size_t write_context(std::string_view text) {
    const std::size_t lines = write_lines(' ', text, body_);
    old_.size += lines;
    new_.size += lines;
    return lines;
  }

  // In a run of changed lines, all the old ones come before all the new ones.
  void end_run() {
    body_.append(added_.view());
    added_.clear();
  }

  void end_hunk() {
    if (body_.empty()) return;
    const std::string_view context = first_lines_of(recent_.view(), context_lines);
    recent_lines_ -= std::min(recent_lines_, write_context(context));
    recent_.drop_front(context.size());
    hunks_.append("@@ -" + old_.text() + " +" + new_.text() + " @@\n");
    hunks_.append(body_.view());
    body_.clear();
    old_.pass();
    new_.pass();
  }

  void forget_distant_lines() {
    end_hunk();
    if (recent_lines_ <= context_lines) return;
    recent_.drop_front(start_of_tail(recent_.view(), context_lines));
    old_.before += recent_lines_ - context_lines;
    new_.before += recent_lines_ - context_lines;
    recent_lines_ = context_lines;
  }

  ByteBuffer hunks_;
  ByteBuffer body_;    // of the open hunk
  ByteBuffer added_;   // by the open run
  ByteBuffer recent_;  // unchanged text that no hunk has yet
  std::size_t recent_lines_ = 0;
  Range old_;
  Range new_;
};

class DiffRewrite final : public Rewrite, private ChangeReceiver {
 public:
  DiffRewrite(InputFile& input, std::string name, Output& output)
      : input_(input), name_(std::move(name)), output_(output), finder_(input) {}

  void add(const InputPiece& piece, std::string_view original, std::string_view modified,
           std::span<const Edit> edits) override {
    if (!std::exchange(started_, true) && input_.form().encoding == Encoding::utf8) keep(input_.form().mark);
    finder_.add(piece, original, modified, edits, true, *this);
  }

  void finish() override {
    end_lines();
    const std::string_view text = hunks_.finish();
    if (text.empty()) return;
    output_.write("--- " + name_ + "\n+++ " + name_ + '\n');
    output_.write(text);
  }

 private:
  void keep(std::string_view saved) override {
    if (!before_.empty() || !after_.empty()) {
      const std::string_view rest_of_line = first_line_of(saved);
      replace(rest_of_line, rest_of_line);
      if (!rest_of_line.ends_with('\n')) return;
      end_lines();
      saved.remove_prefix(rest_of_line.size());
    }
    const std::size_t tail = start_of_tail(saved, 0);
    hunks_.keep(saved.substr(0, tail));
    replace(saved.substr(tail), saved.substr(tail));
  }

  void replace(std::string_view saved, std::string_view replacement) override {
    before_.append(saved);
    after_.append(replacement);
  }

  // Lines that the widening took in, but that are the same on both sides, are context.
  void end_lines() {
    std::string_view before = before_.view();
    std::string_view after = after_.view();
    while (!before.empty() && first_line_of(before) == first_line_of(after)) {
      const std::string_view line = first_line_of(before);
      hunks_.keep(line);
      before.remove_prefix(line.size());
      after.remove_prefix(line.size());
    }
    const std::string_view rest = before;
    while (!before.empty() && last_line_of(before) == last_line_of(after)) {
      const std::size_t size = last_line_of(before).size();
      before.remove_suffix(size);
      after.remove_suffix(size);
    }
    hunks_.replace(before, after);
    hunks_.keep(rest.substr(before.size()));
    before_.clear();
    after_.clear();
  }

  InputFile& input_;
  std::string name_;
  Output& output_;
  ChangeFinder finder_;
  HunkWriter hunks_;
  ByteBuffer before_;  // both sides since the last place where both ended a line
  ByteBuffer after_;
  bool started_ = false;
};

}  // namespace

// `patch` reads a name up to white space, unless a tab follows it or it is quoted as in C.
std::string name_for_patch(const std::string& name, bool ascii) {
  const auto needs_escape = [ascii](unsigned char byte) {
    return byte < ' ' || byte == '"' || byte == '\\' || (ascii && byte > '~');
  };
  if (std::ranges::none_of(name, needs_escape) && !name.starts_with(' ') && !name.ends_with(' ')) {
    return name.find(' ') == std::string::npos ? name : name + '\t';
  }
  std::string quoted = "\"";
  for (const char byte : name) {
    std::array<char, 5> escape{byte};
    const auto code = static_cast<unsigned char>(byte);
    if (needs_escape(code)) std::snprintf(escape.data(), escape.size(), "\\%03o", code);
    quoted += escape.data();
  }
  return quoted + '"';
}

std::unique_ptr<Rewrite> rewrite_as_diff(InputFile& input, std::string name, Output& output) {
  return std::make_unique<DiffRewrite>(input, std::move(name), output);
}

}  // namespace parse::io
