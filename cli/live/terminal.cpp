// Nothing else includes ncurses.
#include "cli/live/terminal.hpp"

#include <langinfo.h>
#include <unistd.h>

#include <array>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cwchar>

#include "cli/options/options.hpp"
#include "cli/report/console.hpp"
#include "cli/text/text.hpp"
#include "engine/value/utf8.hpp"
#include "io/system/file.hpp"

#define NCURSES_NOMACROS
#define NCURSES_WIDECHAR 1
#include <curses.h>

namespace parse::cli::live {
namespace {

constexpr std::array ending_signals{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
constexpr std::array crash_signals{SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};

// The terminal then marks pasted text, so that a line break in it does not count as Enter.
constexpr std::string_view mark_pastes = "\x1B[?2004h";
constexpr std::string_view leave_pastes_unmarked = "\x1B[?2004l";
constexpr int paste_begins = KEY_MAX + 1000;
constexpr int paste_ends = KEY_MAX + 1001;

volatile std::sig_atomic_t waiting_signal = 0;
int terminal_descriptor = -1;

void give_terminal_back() {
  endwin();
  io::write_fully(terminal_descriptor, leave_pastes_unmarked);
}

void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// A signal that is ignored, as under nohup, stays so.
void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) return;
  action = {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

void use_utf8() {
  for (const char* locale : {"", "C.UTF-8", "en_US.UTF-8"}) {
    if (std::setlocale(LC_CTYPE, locale) != nullptr && std::string_view(nl_langinfo(CODESET)) == "UTF-8") return;
  }
}

struct Style {
  short foreground;
  short background;
  attr_t with_color;
  attr_t without_color;
};

Style style_of(Ink ink) {
  constexpr short usual = -1;
  constexpr std::array<short, word_inks> word_colors{COLOR_YELLOW, COLOR_GREEN, COLOR_MAGENTA, COLOR_CYAN, COLOR_WHITE};
  switch (ink) {
    case Ink::plain: return {usual, usual, A_NORMAL, A_NORMAL};
    case Ink::faint: return {usual, usual, A_DIM, A_DIM};
    case Ink::strong: return {usual, usual, A_BOLD, A_BOLD};
    case Ink::bar: return {usual, usual, A_REVERSE, A_REVERSE};
    case Ink::message: return {COLOR_RED, usual, A_BOLD, A_BOLD};
    case Ink::fault: return {COLOR_WHITE, COLOR_RED, A_BOLD, A_BOLD | A_UNDERLINE};
    case Ink::added: return {COLOR_GREEN, usual, A_NORMAL, A_BOLD};
    case Ink::removed: return {COLOR_RED, usual, A_NORMAL, A_NORMAL};
    case Ink::match: return {COLOR_WHITE, COLOR_BLUE, A_BOLD, A_REVERSE};
    case Ink::next_match: return {COLOR_WHITE, COLOR_BLUE, A_BOLD | A_UNDERLINE, A_REVERSE | A_BOLD};
    case Ink::first_word: break;
  }
  const auto number = static_cast<std::size_t>(ink) - static_cast<std::size_t>(Ink::first_word);
  return {COLOR_BLACK, word_colors.at(number), A_NORMAL, A_REVERSE | A_UNDERLINE};
}

short pair_of(Ink ink) { return static_cast<short>(static_cast<short>(ink) + 1); }

void define_colors() {
  start_color();
  use_default_colors();
  for (int number = 0; number <= static_cast<int>(ink_of_word(word_inks - 1)); ++number) {
    const auto ink = static_cast<Ink>(number);
    init_pair(pair_of(ink), style_of(ink).foreground, style_of(ink).background);
  }
}

Key::Kind function_key(wint_t code) {
  switch (code) {
    case KEY_ENTER: return Key::Kind::enter;
    case KEY_BACKSPACE: return Key::Kind::backspace;
    case KEY_DC: return Key::Kind::erase;
    case KEY_LEFT: return Key::Kind::left;
    case KEY_RIGHT: return Key::Kind::right;
    case KEY_HOME: return Key::Kind::home;
    case KEY_END: return Key::Kind::end;
    case KEY_UP: return Key::Kind::up;
    case KEY_DOWN: return Key::Kind::down;
    case KEY_PPAGE: return Key::Kind::page_up;
    case KEY_NPAGE: return Key::Kind::page_down;
    default: return Key::Kind::other;
  }
}

// By the letter that is typed with Ctrl.
Key::Kind control_key(wint_t code) {
  switch (code ^ 0x40U) {
    case 'A': return Key::Kind::home;
    case 'B': return Key::Kind::left;
    case 'D': return Key::Kind::erase;
    case 'E': return Key::Kind::end;
    case 'F': return Key::Kind::right;
    case 'G': return Key::Kind::other_end;
    case 'H':
    case '?': return Key::Kind::backspace;
    case 'I': return Key::Kind::tab;
    case 'J': return Key::Kind::character;
    case 'K': return Key::Kind::erase_to_end;
    case 'M': return Key::Kind::enter;
    case 'N': return Key::Kind::next_file;
    case 'T': return Key::Kind::switch_mode;
    case 'U': return Key::Kind::erase_to_start;
    case 'W': return Key::Kind::erase_word;
    default: return Key::Kind::other;
  }
}

// A key that ncurses does not know, such as Alt with a letter, also starts with Esc. It must not lose the rules.
Key::Kind after_escape() {
  wint_t code = 0;
  if (get_wch(&code) == ERR || code == 0x1B) return Key::Kind::escape;
  const auto is_last = [&] { return code >= '@' && code <= '~'; };
  if (code == '[' || code == 'O') {
    while (get_wch(&code) == OK && !is_last()) continue;
  }
  return Key::Kind::other;
}

}  // namespace

Terminal::Terminal(ColorChoice color) : file_(std::fopen("/dev/tty", "r+"), std::fclose) {
  if (!file_) throw UsageError("--live needs a terminal");
  terminal_descriptor = descriptor();
  use_utf8();
  for (const int signal : ending_signals) handle(signal, [](int caught) { waiting_signal = caught; });
  const bool is_known = newterm(nullptr, file_.get(), file_.get()) != nullptr;
  if (!is_known || tigetstr("cup") == nullptr) {
    if (is_known) endwin();
    const char* name = std::getenv("TERM");
    throw UsageError(concat("--live cannot draw on a terminal whose TERM is \"", name != nullptr ? name : "", '"'));
  }
  for (const int signal : crash_signals) {
    handle(signal, [](int caught) {
      give_terminal_back();
      end_by(caught);
    });
  }
  cbreak();
  noecho();
  nonl();
  keypad(stdscr, true);
  nodelay(stdscr, true);
  set_escdelay(50);
  define_key("\x1B[200~", paste_begins);
  define_key("\x1B[201~", paste_ends);
  io::write_fully(descriptor(), mark_pastes);
  has_color_ = has_colors() && uses_color(color, descriptor());
  if (has_color_) define_colors();
}

Terminal::~Terminal() {
  give_terminal_back();
  forget();
  if (waiting_signal != 0) end_by(waiting_signal);
}

void Terminal::forget() {
  for (const int signal : ending_signals) handle(signal, SIG_DFL);
  for (const int signal : crash_signals) handle(signal, SIG_DFL);
  for (const int signal : {SIGTSTP, SIGWINCH}) handle(signal, SIG_DFL);
  std::setlocale(LC_CTYPE, "C");
}

bool Terminal::is_interrupted() { return waiting_signal != 0; }

std::optional<Key> Terminal::read_key() {
  wint_t code = 0;
  const int kind = get_wch(&code);
  if (kind == ERR) return std::nullopt;
  if (kind == KEY_CODE_YES) {
    if (code == paste_begins || code == paste_ends) is_pasting_ = code == paste_begins;
    return Key{function_key(code)};
  }
  if (is_pasting_) return Key{Key::Kind::character, code == '\r' ? U'\n' : code};
  if (code == 0x1B) return Key{after_escape()};
  return Key{code < ' ' || code == 0x7F ? control_key(code) : Key::Kind::character, code};
}

std::size_t Terminal::rows() const { return static_cast<std::size_t>(getmaxy(stdscr)); }
std::size_t Terminal::columns() const { return static_cast<std::size_t>(getmaxx(stdscr)); }

void Terminal::begin_frame() { erase(); }

void Terminal::put(std::size_t row, std::size_t column, std::string_view text, Ink ink) {
  std::wstring wide;
  while (!text.empty()) {
    const auto [code, size] = decode(text);
    // The C library may not know a character that is new to Unicode.
    wide += wcwidth(static_cast<wchar_t>(code)) < 0 ? L'?' : static_cast<wchar_t>(code);
    text.remove_prefix(size);
  }
  const Style style = style_of(ink);
  attr_set(has_color_ ? style.with_color : style.without_color, has_color_ ? pair_of(ink) : short{0}, nullptr);
  mvaddwstr(static_cast<int>(row), static_cast<int>(column), wide.c_str());
}

void Terminal::put_vertical_line(std::size_t row, std::size_t column, std::size_t length) {
  attr_set(A_DIM, 0, nullptr);
  mvvline_set(static_cast<int>(row), static_cast<int>(column), WACS_VLINE, static_cast<int>(length));
}

void Terminal::end_frame(std::size_t cursor_row, std::size_t cursor_column) {
  move(static_cast<int>(cursor_row), static_cast<int>(cursor_column));
  refresh();
}

}  // namespace parse::cli::live
