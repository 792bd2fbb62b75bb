// The register of source texts.
#include "engine/value/source.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <map>
#include <mutex>

namespace parse {
namespace {

struct RegisteredText {
  std::string name;
  std::string text;
  SourceLocation start;

  Source source() const { return {name, text, start}; }
};

struct SourceRegister {
  std::mutex mutex;
  std::deque<RegisteredText> texts;  // in the order of their numbers
  std::map<std::pair<std::string_view, std::string_view>, Source> by_content;
  std::uint32_t next_number = 1;
};

// Never destroyed, since threads and static objects may report errors while the process ends.
SourceRegister& source_register() {
  static auto* const instance = new SourceRegister;
  return *instance;
}

}  // namespace

Source register_source(std::string name, std::string text) {
  SourceRegister& sources = source_register();
  const std::lock_guard lock(sources.mutex);
  // A library's caller may compile the same rules again and again.
  if (const auto known = sources.by_content.find({name, text}); known != sources.by_content.end()) return known->second;

  SourceLocation start;
  if (text.size() < std::numeric_limits<std::uint32_t>::max() - sources.next_number) {
    start.number = sources.next_number;
    sources.next_number += static_cast<std::uint32_t>(text.size()) + 1;
  }
  const Source source = sources.texts.emplace_back(RegisteredText{std::move(name), std::move(text), start}).source();
  sources.by_content.emplace(std::pair(source.name, source.text), source);
  return source;
}

std::optional<SourcePlace> find_source(SourceLocation location) {
  if (!location) return std::nullopt;
  SourceRegister& sources = source_register();
  const std::lock_guard lock(sources.mutex);
  const auto found = std::find_if(sources.texts.begin(), sources.texts.end(), [&](const RegisteredText& entry) {
    return entry.start && location.number >= entry.start.number &&
           location.number - entry.start.number <= entry.text.size();
  });
  if (found == sources.texts.end()) return std::nullopt;
  return SourcePlace{found->source(), location.number - found->start.number};
}

}  // namespace parse
