#include "cli/system/process.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <stdexcept>
#include <string>

#include "io/system/file.hpp"

namespace parse::cli {
namespace {

[[noreturn]] void work_and_exit(const std::function<int()>& work) noexcept { _exit(work()); }

}  // namespace

int run_in_child(const std::function<int()>& work) {
  std::signal(SIGCHLD, SIG_DFL);  // if it is ignored, the status is lost
  const pid_t child = fork();
  if (child < 0) io::throw_system_fault("cannot start a process");
  if (child == 0) work_and_exit(work);
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) io::throw_system_fault("cannot wait for a process");
  }
  if (!WIFEXITED(status)) throw std::runtime_error("a process was ended by signal " + std::to_string(WTERMSIG(status)));
  return WEXITSTATUS(status);
}

}  // namespace parse::cli
