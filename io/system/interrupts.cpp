// Handlers for the signals that end the process. A signal mask would not do, since any thread may take the signal.
#include "io/system/interrupts.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <mutex>
#include <utility>

namespace parse::io {
namespace {

std::array<std::atomic<const char*>, 256> temporary_names;
std::atomic<int> deferrals;
std::atomic<int> waiting_signal;

void end_by_signal(int signal) {
  for (const auto& slot : temporary_names) {
    if (const char* const name = slot) ::unlink(name);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_interrupt(int signal) {
  waiting_signal = signal;
  if (deferrals == 0) end_by_signal(signal);
}

// A signal that is ignored, as under nohup, stays so.
void handle_interrupts() {
  static std::once_flag once;
  std::call_once(once, [] {
    for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU}) {
      struct sigaction action {};
      if (::sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
      action.sa_handler = on_interrupt;
      action.sa_flags = SA_RESTART;
      ::sigaction(signal, &action, nullptr);
    }
  });
}

}  // namespace

InterruptsDeferred::InterruptsDeferred() {
  handle_interrupts();
  ++deferrals;
}

InterruptsDeferred::~InterruptsDeferred() {
  if (--deferrals == 0 && waiting_signal != 0) end_by_signal(waiting_signal);
}

TemporaryName::TemporaryName(std::string path) : path_(std::move(path)) {
  handle_interrupts();
  for (auto& slot : temporary_names) {
    const char* vacant = nullptr;
    if (!slot.compare_exchange_strong(vacant, path_.c_str())) continue;
    slot_ = &slot;
    break;
  }
}

TemporaryName::~TemporaryName() {
  ::unlink(path_.c_str());
  if (slot_ != nullptr) *slot_ = nullptr;
}

}  // namespace parse::io
