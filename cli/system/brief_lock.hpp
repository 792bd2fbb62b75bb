// Locks a mutex that is only ever held for a moment. Going to sleep for it would take longer than searching a small
// file.
#pragma once

#include <mutex>

namespace parse::cli {

inline std::unique_lock<std::mutex> brief_lock(std::mutex& mutex) {
  constexpr int most_tries = 300;
  std::unique_lock lock(mutex, std::try_to_lock);
  for (int tries = 0; !lock && tries < most_tries; ++tries) lock.try_lock();
  if (!lock) lock.lock();
  return lock;
}

}  // namespace parse::cli
