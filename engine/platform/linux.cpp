// The platform's functions, by the calls that only Linux or its C library has.
#include "engine/platform/platform.hpp"

#include <fcntl.h>
#include <linux/limits.h>
#include <malloc.h>
#include <sched.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/xattr.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <limits>
#include <memory>
#include <vector>

namespace parse::platform {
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

// Removes the first field and its separator from the text.
std::string take_field(std::string_view& text, char separator) {
  std::string field(text.substr(0, text.find(separator)));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

// The folders of this process's control group and of those above it, in the unified hierarchy or in the controller's
// own. A membership is a line such as "4:cpu,cpuacct:/outer/inner".
std::vector<std::string> group_folders(const std::string& controller) {
  const std::string memberships = read_system_file("/proc/self/cgroup");
  std::vector<std::string> folders;
  for (std::string_view rest = memberships; !rest.empty();) {
    take_field(rest, ':');
    const std::string controllers = take_field(rest, ':');
    const std::string group = take_field(rest, '\n');
    if (!controllers.empty() && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;
    folders.push_back("/sys/fs/cgroup/" + controllers);
    for (std::string_view steps = group; !steps.empty();) {
      const std::string step = take_field(steps, '/');
      if (!step.empty()) folders.push_back(folders.back() + '/' + step);
    }
  }
  return folders;
}

std::size_t cores_of_group(const std::string& folder) {
  std::string text = read_system_file(folder + "/cpu.max");
  if (text.empty()) {
    text = read_system_file(folder + "/cpu.cfs_quota_us") + ' ' + read_system_file(folder + "/cpu.cfs_period_us");
  }
  const std::size_t quota = limit_in(text);
  const std::size_t period = limit_in(std::string_view(text).substr(text.find(' ') + 1));
  return quota == unlimited || period == unlimited || period == 0 ? unlimited : (quota + period - 1) / period;
}

// The kernel puts the program's name at the top of the first stack. Asking pthreads would read /proc at start-up.
StackBounds main_stack() {
  constexpr std::size_t largest = std::size_t{1} << 30;
  rlimit limit{};
  const std::uintptr_t top = getauxval(AT_EXECFN);
  if (top == 0 || getrlimit(RLIMIT_STACK, &limit) != 0) return {};
  const std::size_t size = std::min<std::size_t>({limit.rlim_cur, largest, top});
  return {top - size, size};
}

// A kernel may queue a new thread behind its maker, and take milliseconds to move it to an idle core.
bool start_elsewhere(pthread_attr_t& attributes, cpu_set_t& allowed) {
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return false;
  cpu_set_t others = allowed;
  CPU_CLR(here, &others);
  return CPU_COUNT(&others) > 0 && pthread_attr_setaffinity_np(&attributes, sizeof others, &others) == 0;
}

}  // namespace

std::string system_name() { return "Linux"; }

std::optional<std::uint64_t> secure_random_bits() {
  std::uint64_t bits = 0;
  return getentropy(&bits, sizeof bits) == 0 ? std::optional(bits) : std::nullopt;
}

std::size_t usable_cores() {
  cpu_set_t allowed;
  const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  auto cores = static_cast<std::size_t>(known ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN));
  for (const std::string& folder : group_folders("cpu")) cores = std::min(cores, cores_of_group(folder));
  return std::max<std::size_t>(cores, 1);
}

std::size_t memory_quota() {
  std::size_t lowest = unlimited;
  for (const std::string& folder : group_folders("memory")) {
    for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
      lowest = std::min(lowest, limit_in(read_system_file(folder + file)));
    }
  }
  return lowest;
}

const char* find_last_byte(std::string_view bytes, char byte) {
  return static_cast<const char*>(memrchr(bytes.data(), byte, bytes.size()));
}

void prefer_pages(PageSize preferred, void* start, std::size_t size) {
  madvise(start, size, preferred == PageSize::huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
}

// The size of a page depends on how that part of the file came into the cache, so a few parts are sampled. In a large
// page, touching a second place nearby causes no further fault.
bool is_mapped_in_large_pages(std::string_view mapping) {
  constexpr std::size_t large_page = std::size_t{256} << 10U;
  constexpr std::size_t samples = 3;
  if (mapping.size() < 4 * samples * large_page) return false;
  const auto usage_after_touching = [&](std::size_t offset) {
    static_cast<void>(*static_cast<const volatile char*>(&mapping[offset]));
    rusage usage{};
    getrusage(RUSAGE_THREAD, &usage);
    return usage;
  };
  const long reads_from_disk = usage_after_touching(0).ru_majflt;
  for (std::size_t sample = 1; sample <= samples; ++sample) {
    const std::size_t offset = mapping.size() / (samples + 1) * sample / large_page * large_page;
    const rusage first = usage_after_touching(offset);
    if (first.ru_majflt != reads_from_disk) break;
    if (usage_after_touching(offset + large_page - 1).ru_minflt == first.ru_minflt) return true;
  }
  return false;
}

int sparse_mapping_flag() { return MAP_NORESERVE; }

void tune_allocator_for_threads([[maybe_unused]] bool address_space_is_limited) {
#ifdef __GLIBC__
  constexpr int megabyte = 1 << 20;
  // The heap of any thread but the first would grow by one page for each system call.
  mallopt(M_TOP_PAD, 4 * megabyte);
  // That fixes the threshold for mapping, which must then be high enough for the buffers of pieces to be reused.
  mallopt(M_MMAP_THRESHOLD, 2 * megabyte);
  // Each further heap reserves 64 MB of addresses.
  if (address_space_is_limited) mallopt(M_ARENA_MAX, 1);
#endif
}

std::optional<StackBounds> stack_around(std::uintptr_t frame) {
  if (const StackBounds first = main_stack(); frame - first.lowest < first.size) return first;
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return std::nullopt;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return StackBounds{reinterpret_cast<std::uintptr_t>(lowest), size};
}

// Sanitizers cannot follow a thread to another stack.
void continue_on_stack([[maybe_unused]] void* lowest, [[maybe_unused]] std::size_t size,
                       [[maybe_unused]] void (*work)()) {
#if defined(__GLIBC__) && !defined(PARSE_SANITIZED)
  ucontext_t context;
  if (getcontext(&context) != 0) return;
  context.uc_stack = {.ss_sp = lowest, .ss_flags = 0, .ss_size = size};
  context.uc_link = nullptr;
  makecontext(&context, work, 0);
  setcontext(&context);
#endif
}

bool start_thread(pthread_t& thread, pthread_attr_t& attributes, void* (*work)(void*), void* argument) {
  cpu_set_t allowed;
  const bool confined = start_elsewhere(attributes, allowed);
  if (pthread_create(&thread, &attributes, work, argument) != 0) return false;
  if (confined) pthread_setaffinity_np(thread, sizeof allowed, &allowed);
  return true;
}

std::string path_of_descriptor(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

std::optional<int> unnamed_file_flag() { return O_TMPFILE; }

// Not every file system can tell.
bool reserve_space(int descriptor, off_t size) {
  return size == 0 || fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, size) == 0 || (errno != ENOSPC && errno != EDQUOT);
}

void widen_pipe(int descriptor, int capacity) { fcntl(descriptor, F_SETPIPE_SZ, capacity); }

ExtendedAttributes extended_attributes(int descriptor) {
  const auto names = std::make_unique_for_overwrite<char[]>(XATTR_LIST_MAX);
  const auto value = std::make_unique_for_overwrite<char[]>(XATTR_SIZE_MAX);
  const ssize_t names_size = flistxattr(descriptor, names.get(), XATTR_LIST_MAX);
  ExtendedAttributes found;
  found.complete = names_size >= 0 || errno == ENOTSUP;
  for (ssize_t done = 0; done < names_size;) {
    const std::string name(names.get() + done);
    done += std::ssize(name) + 1;
    // The kernel derives these from the content.
    if (name == "security.ima" || name == "security.evm") continue;
    const ssize_t size = fgetxattr(descriptor, name.c_str(), value.get(), XATTR_SIZE_MAX);
    if (size >= 0) found.values[name].assign(value.get(), static_cast<std::size_t>(size));
    found.complete = found.complete && size >= 0;
  }
  return found;
}

bool set_extended_attribute(int descriptor, const std::string& name, std::string_view value) {
  return fsetxattr(descriptor, name.c_str(), value.data(), value.size(), 0) == 0;
}

bool remove_extended_attribute(int descriptor, const std::string& name) {
  return fremovexattr(descriptor, name.c_str()) == 0;
}

}  // namespace parse::platform
