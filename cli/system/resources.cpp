// Finds the limits that the hardware, resource limits and control groups set.
#include "cli/system/resources.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <limits>

#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

std::string read_system_file(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {};
  std::array<char, 4096> buffer{};
  const ssize_t size = read(descriptor, buffer.data(), buffer.size());
  close(descriptor);
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

// "max", "-1" and a missing file all mean no limit.
std::size_t limit_in(std::string_view text) {
  std::size_t limit = unlimited;
  std::from_chars(text.data(), text.data() + text.size(), limit);
  return limit;
}

// The folders of this process's group and of those above it, in the unified hierarchy or in the controller's own.
std::vector<std::string> group_folders(std::string_view controller) {
  const std::string memberships = read_system_file("/proc/self/cgroup");
  std::vector<std::string> folders;
  for (std::string_view line : split_at(memberships, '\n')) {
    line.remove_prefix(line.find(':') + 1);
    const std::string_view controllers = line.substr(0, line.find(':'));
    const std::vector<std::string_view> names = split_at(controllers, ',');
    if (!names.empty() && std::find(names.begin(), names.end(), controller) == names.end()) continue;
    folders.push_back(concat("/sys/fs/cgroup/", controllers));
    for (const std::string_view step : split_at(line.substr(line.find(':') + 1), '/')) {
      folders.push_back(concat(folders.back(), '/', step));
    }
  }
  return folders;
}

std::size_t cores_of_group(const std::string& folder) {
  std::string text = read_system_file(folder + "/cpu.max");
  if (text.empty()) {
    text = concat(read_system_file(folder + "/cpu.cfs_quota_us"), ' ', read_system_file(folder + "/cpu.cfs_period_us"));
  }
  const std::size_t quota = limit_in(text);
  const std::size_t period = limit_in(std::string_view(text).substr(text.find(' ') + 1));
  return quota == unlimited || period == unlimited || period == 0 ? unlimited : (quota + period - 1) / period;
}

}  // namespace

std::size_t address_space_limit() {
  std::size_t lowest = unlimited;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) lowest = std::min<std::size_t>(lowest, limit.rlim_cur);
  }
  return lowest;
}

std::size_t memory_of_process() {
  const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min(physical, address_space_limit());
}

std::size_t usable_memory() {
  std::size_t lowest = memory_of_process();
  for (const std::string& folder : group_folders("memory")) {
    for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
      lowest = std::min(lowest, limit_in(read_system_file(folder + file)));
    }
  }
  return lowest;
}

std::size_t usable_cores() {
  cpu_set_t allowed;
  const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  auto cores = static_cast<std::size_t>(known ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN));
  for (const std::string& folder : group_folders("cpu")) cores = std::min(cores, cores_of_group(folder));
  return std::max<std::size_t>(cores, 1);
}

}  // namespace parse::cli
