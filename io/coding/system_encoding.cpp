// Converters over iconv, which never skip or approximate a character.
#include "io/coding/system_encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>

#include "io/coding/faults.hpp"
#include "io/system/file.hpp"

namespace parse::io {
namespace {

class SystemConverter final : public Converter {
 public:
  SystemConverter(std::string name, bool decodes) : name_(std::move(name)), decodes_(decodes) {
    // An empty name means the locale's encoding, and suffixes such as //IGNORE lose text.
    if (name_.empty() || name_.find('/') != std::string::npos) throw_unknown();
    handle_ = decodes ? ::iconv_open("UTF-8", name_.c_str()) : ::iconv_open(name_.c_str(), "UTF-8");
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) throw_unknown();
  }
  ~SystemConverter() override { ::iconv_close(handle_); }
  SystemConverter(const SystemConverter&) = delete;
  SystemConverter& operator=(const SystemConverter&) = delete;

  std::size_t convert(std::string_view bytes, ByteBuffer& into, bool last) override {
    char* next = const_cast<char*>(bytes.data());  // iconv does not write there
    std::size_t left = bytes.size();
    const int error = left == 0 ? 0 : run(&next, left, into);
    const std::size_t used = bytes.size() - left;
    offset_ += used;
    if (error != 0 && (error != EINVAL || last)) fail(error, bytes.substr(used));
    if (last) run(nullptr, left, into);  // returns to the initial shift state
    return used;
  }

 private:
  // Returns 0, or the error number.
  int run(char** next, std::size_t& left, ByteBuffer& into) {
    while (true) {
      std::size_t room = 2 * left + 64;
      char* out = into.room(room);
      const bool done = ::iconv(handle_, next, &left, &out, &room) != static_cast<std::size_t>(-1);
      into.extend_to(out);
      if (done || errno != E2BIG) return done ? 0 : errno;
    }
  }

  [[noreturn]] void fail(int error, std::string_view rest) const {
    if (!decodes_ && !rest.empty()) throw_unencodable(name_, rest);
    if (error == EINVAL) throw_cut_character(name_);
    throw_undecodable(name_, offset_);
  }

  [[noreturn]] void throw_unknown() const {
    throw_fault("unknown encoding \"" + name_ +
                "\": it is not UTF-8, UTF-16, UTF-32, Latin-1 or Windows-1252, and this system's iconv cannot load it");
  }

  std::string name_;
  bool decodes_;
  iconv_t handle_{};
  std::size_t offset_ = 0;
};

// Encodes again what it decodes, and compares. Either converter may lag a character behind the other.
class ReversibleDecoder final : public Converter {
 public:
  explicit ReversibleDecoder(const std::string& name) : name_(name), decoder_(name, true), encoder_(name, false) {}

  std::size_t convert(std::string_view bytes, ByteBuffer& into, bool last) override {
    const std::size_t start = into.size();
    const std::size_t used = decoder_.convert(bytes, into, last);
    read_.append(bytes.substr(0, used));
    encoder_.convert(into.view().substr(start), written_, last);
    const std::size_t size = last ? std::string_view::npos : std::min(read_.size(), written_.size());
    const std::string_view compared = read_.view().substr(0, size);
    if (compared != written_.view().substr(0, size)) {
      throw_fault("it spells some text in a way that " + name_ + " would not write back; edit it with --binary");
    }
    read_.drop_front(compared.size());
    written_.drop_front(compared.size());
    return used;
  }

 private:
  std::string name_;
  SystemConverter decoder_;
  SystemConverter encoder_;
  ByteBuffer read_;
  ByteBuffer written_;
};

}  // namespace

std::unique_ptr<Converter> make_system_decoder(const std::string& name, bool reversibly) {
  if (reversibly) return std::make_unique<ReversibleDecoder>(name);
  return std::make_unique<SystemConverter>(name, true);
}

std::unique_ptr<Converter> make_system_encoder(const std::string& name) {
  return std::make_unique<SystemConverter>(name, false);
}

}  // namespace parse::io
