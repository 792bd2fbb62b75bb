// The user's terminal, taken over for as long as this lives. It is given back too when a signal ends the process.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string_view>

#include "cli/live/ink.hpp"
#include "cli/options/options.hpp"

namespace parse::cli::live {

struct Key {
  // clang-format off
  enum class Kind {
    character, enter, escape, tab, backspace, erase, left, right, home, end, up, down, page_up, page_down,
    erase_word, erase_to_start, erase_to_end, switch_mode, next_file, other_end, other,
  };
  // clang-format on

  Kind kind;
  char32_t code = 0;  // of a character
};

class Terminal {
 public:
  // Throws UsageError if there is none that can be drawn on.
  explicit Terminal(ColorChoice color);
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  // Undoes, in a new process, what taking the terminal has done to signals and the locale.
  static void forget();
  // A signal has asked the process to end, which the destructor then does.
  static bool is_interrupted();

  int descriptor() const { return fileno(file_.get()); }
  // It does not wait. A change of size is a key too.
  std::optional<Key> read_key();

  std::size_t rows() const;
  std::size_t columns() const;
  void begin_frame();
  // The text must be escaped, and must fit.
  void put(std::size_t row, std::size_t column, std::string_view text, Ink ink);
  void put_vertical_line(std::size_t row, std::size_t column, std::size_t length);
  void end_frame(std::size_t cursor_row, std::size_t cursor_column);

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  bool has_color_ = false;
  bool is_pasting_ = false;
};

}  // namespace parse::cli::live
