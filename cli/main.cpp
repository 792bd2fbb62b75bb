// The entry point.
#include <csignal>

#include "cli/command.hpp"

int main(int count, char** arguments) {
  // A closed pipe is then a failed write, after which half-written files are cleared away.
  std::signal(SIGPIPE, SIG_IGN);
  parse::cli::run_command({arguments + (count > 0 ? 1 : 0), arguments + count});
}
