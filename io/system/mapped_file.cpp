// Maps files, and answers the bus error of a lost page by mapping zeros over it, so that the reader can run on.
#include "io/system/mapped_file.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <boost/iostreams/device/mapped_file.hpp>
#include <csignal>
#include <cstdint>
#include <mutex>

namespace parse::io {
namespace {

// The handler may take no lock, so mappings are listed in a fixed table of atomics.
struct WatchedRange {
  std::atomic<bool> taken;
  std::atomic<bool> lost;
  std::atomic<std::uintptr_t> begin;
  std::atomic<std::uintptr_t> end;
};

std::array<WatchedRange, 256> watched_ranges;
std::uintptr_t page_size;
struct sigaction earlier_bus_action;

void on_bus_error(int signal, siginfo_t* information, void* /*context*/) {
  const auto address = reinterpret_cast<std::uintptr_t>(information->si_addr);
  for (WatchedRange& range : watched_ranges) {
    const std::uintptr_t end = range.end;
    if (address < range.begin || address >= end) continue;
    range.lost = true;
    char* const page = static_cast<char*>(information->si_addr) - address % page_size;
    const std::size_t size = end - address + address % page_size;
    if (::mmap(page, size, PROT_READ, MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED) return;
  }
  ::sigaction(signal, &earlier_bus_action, nullptr);
  ::raise(signal);
}

void handle_bus_errors() {
  page_size = static_cast<std::uintptr_t>(::sysconf(_SC_PAGESIZE));
  struct sigaction action {};
  action.sa_sigaction = on_bus_error;
  action.sa_flags = SA_SIGINFO;
  ::sigaction(SIGBUS, &action, &earlier_bus_action);
}

WatchedRange* watch(std::string_view bytes) {
  static std::once_flag once;
  std::call_once(once, handle_bus_errors);
  for (WatchedRange& range : watched_ranges) {
    if (range.taken.exchange(true)) continue;
    range.lost = false;
    range.begin = reinterpret_cast<std::uintptr_t>(bytes.data());
    range.end = range.begin + bytes.size();
    return &range;
  }
  return nullptr;
}

}  // namespace

struct MappedFile::Parts {
  boost::iostreams::mapped_file_source source;
  File file;
  WatchedRange* range = nullptr;
};

MappedFile::MappedFile() : parts_(std::make_unique<Parts>()) {}

MappedFile::~MappedFile() {
  if (parts_->range == nullptr) return;
  parts_->range->end = 0;
  parts_->range->taken = false;
}

std::unique_ptr<MappedFile> MappedFile::map(const File& file, std::size_t size) {
  std::unique_ptr<MappedFile> mapped(new MappedFile);
  Parts& parts = *mapped->parts_;
  parts.file = File::duplicate(file.descriptor());
  if (!parts.file) return nullptr;
  try {
    // Boost takes only a path, and the file's name may by now lead elsewhere.
    parts.source.open(file.own_path(), size);
  } catch (const std::ios_base::failure&) {
    return nullptr;
  }
  mapped->bytes_ = {parts.source.data(), parts.source.size()};
  parts.range = watch(mapped->bytes_);
  return parts.range != nullptr ? std::move(mapped) : nullptr;
}

std::string_view MappedFile::copy_of(std::string_view part, ByteBuffer& buffer) const {
  const auto offset = static_cast<std::size_t>(part.data() - bytes_.data());
  buffer.clear();
  buffer.extend(parts_->file.read_at(offset, buffer.room(part.size()), part.size()));
  return buffer.size() == part.size() ? buffer.view() : part;
}

bool MappedFile::lost_pages() const { return parts_->range->lost; }

}  // namespace parse::io
