// Portable names for the calls that only Linux has. The build takes either linux.cpp, or portable.cpp, which keeps to
// POSIX and says what it gives up.
#pragma once

#include <pthread.h>
#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace parse::platform {

// The system

// As Red spells it in `system/platform`.
std::string system_name();
std::optional<std::uint64_t> secure_random_bits();
// These two heed the quotas of a container, which are too slow to read at every start. Without one on memory, the
// result is the largest number.
std::size_t usable_cores();
std::size_t memory_quota();

// Memory

// Null if there is none.
const char* find_last_byte(std::string_view bytes, char byte);

enum class PageSize : std::uint8_t { small, huge };
void prefer_pages(PageSize preferred, void* start, std::size_t size);
// Whether the system maps this file in large pages, so that touching it costs less than reading it.
bool is_mapped_in_large_pages(std::string_view mapping);
// The flag of `mmap` for pages of which few will be touched, or 0.
int sparse_mapping_flag();
// Call it before the first thread starts.
void tune_allocator_for_threads(bool address_space_is_limited);

// Threads and stacks

struct StackBounds {
  std::uintptr_t lowest = 0;
  std::size_t size = 0;
};

// This thread's stack, in which `frame` lies, if the system tells.
std::optional<StackBounds> stack_around(std::uintptr_t frame);
// Moves this thread to another stack and runs `work`, which ends the process. Returns only if it cannot move.
void continue_on_stack(void* lowest, std::size_t size, void (*work)());
// As `pthread_create`, but on another core where that can be asked for. Returns whether the thread runs.
bool start_thread(pthread_t& thread, pthread_attr_t& attributes, void* (*work)(void*), void* argument);

// Files

struct FileTimes {
  timespec accessed;
  timespec modified;
  timespec changed;
};

inline FileTimes times_of(const struct stat& status) {
#ifdef __APPLE__
  return {status.st_atimespec, status.st_mtimespec, status.st_ctimespec};
#else
  return {status.st_atim, status.st_mtim, status.st_ctim};
#endif
}

// A path to an open file, whatever has become of its name. On some systems it leads nowhere.
std::string path_of_descriptor(int descriptor);
// The flag of `open` that makes a file without a name in a folder. Linking `path_of_descriptor` names it.
std::optional<int> unnamed_file_flag();
// Sets room aside for a file to grow to this size. False, with `errno` set, only if the disk is known to lack it.
bool reserve_space(int descriptor, off_t size);
// A refusal does no harm.
void widen_pipe(int descriptor, int capacity);

// They include access control lists, but not what the system derives from the content.
struct ExtendedAttributes {
  std::map<std::string, std::string> values;
  bool complete = false;  // or else the file may have others
};

ExtendedAttributes extended_attributes(int descriptor);
bool set_extended_attribute(int descriptor, const std::string& name, std::string_view value);
bool remove_extended_attribute(int descriptor, const std::string& name);

}  // namespace parse::platform
