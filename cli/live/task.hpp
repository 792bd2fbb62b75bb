// Work in a process of its own. Whatever that does, be it an endless loop or a crash, the editor goes on, and can drop
// it at any moment.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/system/file.hpp"

namespace parse::cli::live {

struct Message {
  // clang-format off
  enum class Kind : std::uint64_t {
    excerpt, inks, lit_word, output, report, fault_in_rules, fault_in_input, fault, summary, known_word, done,
  };
  // clang-format on

  Kind kind;
  std::string text = {};
  std::array<std::uint64_t, 4> numbers = {};
};

// For the work of a task.
using Send = std::function<void(const Message&)>;

class Task {
 public:
  // The work has no standard input or output, and must not throw. Throws Error if the system refuses.
  explicit Task(const std::function<void(const Send&)>& work);
  // It ends the work, and does not wait for that.
  ~Task();
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  int descriptor() const { return socket_.descriptor(); }
  bool is_running() const { return is_running_; }
  // Those that have come. If the process was killed, the last is a fault.
  std::vector<Message> take_messages();

 private:
  io::File socket_;
  std::string received_;
  bool is_running_ = true;
};

}  // namespace parse::cli::live
