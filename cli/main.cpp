// The entry point.
#include <csignal>

#include "cli/command.hpp"

int main(int count, char** arguments) {
  // Failed writes are then errors like others, after which half-written files are cleared away.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  parse::run_command({arguments + (count > 0 ? 1 : 0), arguments + count});
}
