// The platform's functions for any other system. Hints about speed are dropped, and what POSIX cannot tell is reported
// as unknown, so that the callers take their careful paths. This is tested on Linux only, never on macOS or a BSD.
#include "engine/platform/platform.hpp"

#include <fcntl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

namespace parse::platform {

std::string system_name() {
  utsname names{};
  if (uname(&names) < 0) return "unknown";
  return std::string_view(names.sysname) == "Darwin" ? "macOS" : names.sysname;
}

// Systems disagree on the header of `getentropy`, but all have this device.
std::optional<std::uint64_t> secure_random_bits() {
  static const int device = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
  std::uint64_t bits = 0;
  return read(device, &bits, sizeof bits) == sizeof bits ? std::optional(bits) : std::nullopt;
}

// No quota is seen: -j and --max-memory must stand in.
std::size_t usable_cores() { return static_cast<std::size_t>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L)); }

std::size_t memory_quota() { return std::numeric_limits<std::size_t>::max(); }

const char* find_last_byte(std::string_view bytes, char byte) {
  const std::size_t found = bytes.rfind(byte);
  return found != std::string_view::npos ? &bytes[found] : nullptr;
}

void prefer_pages(PageSize /*preferred*/, void* /*start*/, std::size_t /*size*/) {}

bool is_mapped_in_large_pages(std::string_view /*mapping*/) { return false; }

int sparse_mapping_flag() { return 0; }

void tune_allocator_for_threads(bool /*address_space_is_limited*/) {}

// The command makes its own stacks, and so knows them. In other programs the engine assumes a small one.
std::optional<StackBounds> stack_around(std::uintptr_t /*frame*/) { return std::nullopt; }

// The caller starts a thread instead.
void continue_on_stack(void* /*lowest*/, std::size_t /*size*/, void (* /*work*/)()) {}

bool start_thread(pthread_t& thread, pthread_attr_t& attributes, void* (*work)(void*), void* argument) {
  return pthread_create(&thread, &attributes, work, argument) == 0;
}

// Where this leads nowhere, files are read and not mapped.
std::string path_of_descriptor(int descriptor) { return "/dev/fd/" + std::to_string(descriptor); }

// A new file has a hidden name, which a kill leaves behind.
std::optional<int> unnamed_file_flag() { return std::nullopt; }

// `posix_fallocate` would change the file's size. So a full disk shows only in writing, and leaves the rescue copy.
bool reserve_space(int /*descriptor*/, off_t /*size*/) { return true; }

void widen_pipe(int /*descriptor*/, int /*capacity*/) {}

// Any file may have some that a rename would lose, so an edit in place always writes through.
ExtendedAttributes extended_attributes(int /*descriptor*/) { return {.values = {}, .complete = false}; }

bool set_extended_attribute(int /*descriptor*/, const std::string& /*name*/, std::string_view /*value*/) {
  return false;
}

bool remove_extended_attribute(int /*descriptor*/, const std::string& /*name*/) { return false; }

}  // namespace parse::platform
