// The editor itself only reads keys and draws. Each change drops the tasks that are running and starts new ones: one
// runs the command on all of the input, and one fetches and lights the part that is in view.
#include "cli/live/live.hpp"

#include <poll.h>

#include <chrono>

#include "cli/live/draft.hpp"
#include "cli/live/preview.hpp"
#include "cli/live/rules_line.hpp"
#include "cli/live/screen.hpp"
#include "cli/text/text.hpp"

namespace parse::cli::live {
namespace {

using Clock = std::chrono::steady_clock;

// For so long the screen keeps what the last task found, which keeps it from flickering.
constexpr std::chrono::milliseconds patience(150);

// A task, and what it has found.
class Inquiry {
 public:
  void start(const std::function<void(const Send&)>& work) {
    task_.reset();
    task_.emplace(work);
    coming_ = {};
    if (!std::exchange(is_outdated_, true)) outdated_since_ = Clock::now();
  }
  void drop() {
    task_.reset();
    found_ = coming_ = {};
    is_outdated_ = false;
  }

  bool is_running() const { return task_ && task_->is_running(); }
  int descriptor() const { return is_running() ? task_->descriptor() : -1; }
  std::vector<Message> take_messages() {
    std::vector<Message> messages = task_ ? task_->take_messages() : std::vector<Message>();
    for (const Message& message : messages) coming_.take(message);
    if (!is_running() || Clock::now() - outdated_since_ > patience) is_outdated_ = false;
    if (!is_outdated_) found_ = coming_;
    return messages;
  }
  const Findings& found() const { return found_; }
  bool is_slow() const { return is_running() && !is_outdated_; }

 private:
  std::optional<Task> task_;
  Findings coming_;
  Findings found_;
  bool is_outdated_ = false;
  Clock::time_point outdated_since_;
};

std::vector<ShownInput> open_inputs(const Options& options) {
  std::vector<ShownInput> inputs(options.files.begin(), options.files.end());
  if (inputs.empty()) inputs.emplace_back(std::string(standard_input_operand));
  return inputs;
}

class LiveEditor {
 public:
  explicit LiveEditor(const Options& options)
      : options_(options),
        inputs_(open_inputs(options)),
        draft_(options),
        line_(draft_.rules),
        terminal_(options.color) {}

  std::optional<std::string> run() {
    words_.start(std::bind_front(send_known_words, options_));
    while (!Terminal::is_interrupted()) {
      start_tasks();
      draw();
      if (!await_event()) break;
      take_messages();
      while (const std::optional<Key> key = terminal_.read_key()) {
        if (key->kind == Key::Kind::escape) return std::nullopt;
        if (key->kind == Key::Kind::enter && draft_.is_complete())
          return parse_command(draft_.arguments(options_.files));
        press(*key);
      }
    }
    return std::nullopt;
  }

 private:
  ShownInput& input() { return inputs_[shown_]; }

  void start_tasks() {
    std::vector<std::string> arguments;
    if (draft_.is_complete()) arguments = draft_.arguments({&input().path(), 1});
    const bool is_idle = !results_.is_running() && !lighting_.is_running();
    // However fast a pipe flows, each run is left to end. The view need not wait for one that never does.
    const bool takes_more = has_more_input_ && Clock::now() - started_ > (is_idle ? patience : 10 * patience);
    const bool has_changed = arguments != arguments_;
    if (has_changed) follows_fault_ = true;
    if (has_changed || (takes_more && !results_.is_running())) {
      has_more_input_ = false;
      arguments.empty() ? results_.drop()
                        : results_.start(std::bind_front(send_results, arguments, std::cref(input())));
    }
    if (has_changed || takes_more || view_.needs_excerpt()) {
      view_.note_request();
      lighting_.start(
          std::bind_front(send_lit_excerpt, arguments, std::cref(options_), std::cref(input()), view_.top()));
      has_new_inks_ = false;
      started_ = Clock::now();
    }
    arguments_ = std::move(arguments);
  }

  // False if the terminal is gone.
  bool await_event() {
    const bool is_busy = results_.is_running() || lighting_.is_running() || has_more_input_;
    std::array<pollfd, 5> sources{{{terminal_.descriptor(), POLLIN, 0},
                                   {input().descriptor(), POLLIN, 0},
                                   {results_.descriptor(), POLLIN, 0},
                                   {lighting_.descriptor(), POLLIN, 0},
                                   {words_.descriptor(), POLLIN, 0}}};
    // A pipe may be ready thousands of times a second, which is no reason to draw.
    const Clock::time_point until = Clock::now() + patience / 3;
    // The limit on waiting also covers a signal that comes just before it.
    for (int limit = is_busy ? 50 : 1000; poll(sources.data(), sources.size(), limit) == 1 && sources[1].revents != 0;
         limit = 0) {
      input().read_more();
      has_more_input_ = is_count_behind_ = true;
      sources[1].fd = input().descriptor();
      if (Clock::now() > until) break;
    }
    return (sources[0].revents & (POLLHUP | POLLERR | POLLNVAL)) == 0;
  }

  void take_messages() {
    for (const Message& message : words_.take_messages()) {
      if (message.kind == Message::Kind::known_word)
        vocabulary_.add(message.text.substr(0, message.numbers[0]), message.text);
    }
    for (const Message& message : results_.take_messages()) {
      if (message.kind == Message::Kind::fault_in_input && follows_fault_) view_.reveal(message.numbers[0]);
    }
    if (!has_more_input_ && !results_.is_running()) is_count_behind_ = false;
    for (Message& message : lighting_.take_messages()) {
      if (message.kind == Message::Kind::excerpt) view_.set_excerpt(Excerpt::of(message));
      if (message.kind == Message::Kind::inks) view_.set_inks(std::move(message.text));
      has_new_inks_ |= message.kind == Message::Kind::inks;
    }
    if (lighting_.is_slow() && !has_new_inks_) view_.set_inks({});
  }

  void press(Key key) {
    using Kind = Key::Kind;
    const std::size_t top = view_.top();
    if (key.kind == Kind::up || key.kind == Kind::down) view_.scroll(key.kind == Kind::up ? -1 : 1);
    if (key.kind == Kind::page_up || key.kind == Kind::page_down) view_.scroll_page(key.kind == Kind::page_up ? -1 : 1);
    if (key.kind == Kind::other_end) view_.go_to_other_end();
    if (view_.top() != top) follows_fault_ = false;
    if (key.kind == Kind::switch_mode) draft_.switch_mode();
    if (key.kind == Kind::tab && draft_.mode() != DraftMode::regex) line_.complete(vocabulary_);
    if (key.kind == Kind::next_file && inputs_.size() > 1) show_next_input();
    line_.press(key);
  }

  void show_next_input() {
    shown_ = (shown_ + 1) % inputs_.size();
    view_ = {};
    results_.drop();
    lighting_.drop();
    arguments_.reset();
  }

  std::string status() {
    if (!draft_.is_complete()) return draft_.mode() == DraftMode::regex ? "type a regular expression" : "type rules";
    const std::string& summary = results_.found().summary;
    if (summary.empty()) return results_.is_running() ? "matching..." : "";
    return concat(summary, ' ', is_count_behind_ ? "so far" : input().state());
  }

  void draw() {
    const bool has_others = inputs_.size() > 1;
    Screen{.mode = draft_.mode_name(),
           .rules = draft_.rules,
           .cursor = line_.cursor(),
           .help = draft_.mode() == DraftMode::regex ? "" : line_.help(vocabulary_),
           .input_name = has_others ? concat(input().name(), " (", std::to_string(shown_ + 1), " of ",
                                             std::to_string(inputs_.size()), ')')
                                    : input().name(),
           .status = status(),
           .has_other_files = has_others,
           .view = view_,
           .of_run = results_.found(),
           .of_lighting = lighting_.found()}
        .draw(terminal_);
  }

  const Options& options_;
  std::vector<ShownInput> inputs_;
  std::size_t shown_ = 0;
  Draft draft_;
  RulesLine line_;
  Vocabulary vocabulary_;
  InputView view_;
  Terminal terminal_;

  std::optional<std::vector<std::string>> arguments_;  // with which the tasks were started
  Inquiry words_;
  Inquiry results_;
  Inquiry lighting_;
  Clock::time_point started_;
  bool has_more_input_ = false;
  bool is_count_behind_ = false;  // no run has yet read all that the pipe gave
  bool has_new_inks_ = false;
  bool follows_fault_ = true;  // until the user scrolls
};

}  // namespace

std::optional<std::string> edit_rules(const Options& options) { return LiveEditor(options).run(); }

}  // namespace parse::cli::live
