// A step of the build, for x86-64 Linux. A short run spends a fifth of its time mapping the scattered pages of its
// code. This lists the functions that such runs call, so that the linker can put them together.
//
//   nm PROGRAM | trace_start_up PROGRAM > LIST
//
// Where tracing is not allowed the list is empty, and the program merely starts a little later.
#include <fcntl.h>
#include <sys/ptrace.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdint>
#include <iostream>
#include <map>
#include <string>
#include <vector>

namespace {

using Functions = std::map<std::uint64_t, std::string>;

Functions read_functions() {
  Functions functions;
  for (std::string line; std::getline(std::cin, line);) {
    const std::size_t space = line.find(' ');
    if (space > 0 && line.find_first_of("TtWi", space) == space + 1)
      functions.emplace(std::stoull(line, nullptr, 16), line.substr(space + 3));
  }
  return functions;
}

[[noreturn]] void become(std::vector<const char*> command) {
  constexpr std::string_view input = "[\"alpha 12\", \"beta 345\"]\n";
  int ends[2];
  const bool is_ready = pipe(ends) == 0 && write(ends[1], input.data(), input.size()) > 0 && close(ends[1]) == 0 &&
                        dup2(ends[0], STDIN_FILENO) >= 0 && dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0;
  command.push_back(nullptr);
  if (is_ready && ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) == 0)
    execv(command.front(), const_cast<char**>(command.data()));
  _exit(1);
}

// Gives the byte that was there.
std::uint8_t replace_byte(pid_t child, std::uint64_t address, std::uint8_t byte) {
  const auto word = static_cast<std::uint64_t>(ptrace(PTRACE_PEEKTEXT, child, address, nullptr));
  ptrace(PTRACE_POKETEXT, child, address, (word & ~std::uint64_t{0xFF}) | byte);
  return static_cast<std::uint8_t>(word);
}

bool stops_at_trap(pid_t child) {
  int status = 0;
  if (waitpid(child, &status, 0) != child || !WIFSTOPPED(status)) return false;
  return WSTOPSIG(status) == SIGTRAP || (kill(child, SIGKILL) == 0 && stops_at_trap(child));
}

// Prints the functions that the command calls, and takes them from those that are left.
void trace(const std::vector<const char*>& command, Functions& left) {
  constexpr std::uint8_t breakpoint = 0xCC;
  const pid_t child = fork();
  if (child == 0) become(command);
  if (child < 0 || !stops_at_trap(child)) return;
  std::map<std::uint64_t, std::uint8_t> first_bytes;
  for (const auto& function : left) first_bytes[function.first] = replace_byte(child, function.first, breakpoint);
  while (ptrace(PTRACE_CONT, child, nullptr, nullptr) == 0 && stops_at_trap(child)) {
    user_regs_struct registers{};
    ptrace(PTRACE_GETREGS, child, nullptr, &registers);
    const auto called = left.find(--registers.rip);
    if (called == left.end()) continue;
    replace_byte(child, called->first, first_bytes[called->first]);
    ptrace(PTRACE_SETREGS, child, nullptr, &registers);
    std::cout << called->second << '\n';
    left.erase(called);
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 2) return 2;
  Functions left = read_functions();
  const char* const program = arguments[1];
  trace({program, "-lan", R"("alpha" thru digit)"}, left);
  trace({program, "-a", R"(change some digit "n")"}, left);
  trace({program, "-lp", "-o", "jsonl", R"(copy first to " " (first: uppercase first))"}, left);
  trace({program, "-E", R"((\w+) \d)", "-t", "$1"}, left);
  trace({program, "-g", "json"}, left);
}
