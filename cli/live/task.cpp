// A task's process ends as soon as the other end of its socket closes, so none outlives the editor.
#include "cli/live/task.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <mutex>
#include <thread>

#include "cli/live/terminal.hpp"

namespace parse::cli::live {
namespace {

struct MessageHead {
  Message::Kind kind;
  std::array<std::uint64_t, 4> numbers;
  std::uint64_t size;
};

[[noreturn]] void serve(int socket, const std::function<void(const Send&)>& work) noexcept {
  constexpr int behind_the_editor = 10;
  Terminal::forget();
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + behind_the_editor);
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  const io::File nothing = io::File::open("/dev/null", O_RDWR);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nothing.descriptor(), standard);
  std::thread([socket] {
    for (char byte = 0; read(socket, &byte, 1) < 0 && errno == EINTR;) continue;
    _exit(0);
  }).detach();

  std::mutex sending;
  const Send send = [&](const Message& message) {
    const MessageHead head{message.kind, message.numbers, message.text.size()};
    const std::scoped_lock lock(sending);
    io::write_fully(socket, std::string(reinterpret_cast<const char*>(&head), sizeof head) + message.text);
  };
  work(send);
  send({Message::Kind::done});
  _exit(0);
}

}  // namespace

Task::Task(const std::function<void(const Send&)>& work) {
  std::signal(SIGCHLD, SIG_IGN);  // so that nobody need wait for a process that has ended
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) io::throw_system_fault("cannot start matching");
  socket_ = io::File(ends[0]);
  const io::File other_end(ends[1]);
  const pid_t child = fork();
  if (child < 0) io::throw_system_fault("cannot start matching");
  if (child > 0) return;
  socket_ = {};
  serve(other_end.descriptor(), work);
}

// Closing would not do, since later tasks have inherited the socket.
Task::~Task() { shutdown(socket_.descriptor(), SHUT_RDWR); }

std::vector<Message> Task::take_messages() {
  std::vector<Message> messages;
  if (!is_running_ || !socket_.readable_within(0)) return messages;
  std::string bytes(std::size_t{256} << 10, '\0');
  const std::size_t size = socket_.read(bytes.data(), bytes.size());
  received_.append(bytes, 0, size);
  for (MessageHead head{}; received_.size() >= sizeof head; received_.erase(0, sizeof head + head.size)) {
    std::memcpy(&head, received_.data(), sizeof head);
    if (received_.size() < sizeof head + head.size) break;
    messages.push_back({head.kind, received_.substr(sizeof head, head.size), head.numbers});
    if (head.kind == Message::Kind::done) is_running_ = false;
  }
  if (size == 0 && std::exchange(is_running_, false)) messages.push_back({Message::Kind::fault, "matching was killed"});
  return messages;
}

}  // namespace parse::cli::live
