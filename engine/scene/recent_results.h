// Remembers the latest results of a slow function, for any number of threads.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace patchlab {

template <class Key, class Result>
class RecentResults {
 public:
  explicit RecentResults(std::size_t capacity) : capacity_(capacity) {}

  // `make(key)` runs without the lock, so no thread waits for another's work. Two may then both make the same result.
  template <class Make>
  std::shared_ptr<const Result> get(const Key& key, const Make& make) {
    std::unique_lock lock(mutex_);
    if (!bring_to_front(key)) {
      lock.unlock();
      auto made = std::make_shared<const Result>(make(key));
      lock.lock();
      if (!bring_to_front(key)) latest_.emplace_front(key, std::move(made));
      if (latest_.size() > capacity_) latest_.pop_back();
    }
    return latest_.front().second;
  }

 private:
  bool bring_to_front(const Key& key) {
    const auto known = std::ranges::find_if(latest_, [&](const auto& entry) { return entry.first == key; });
    if (known == latest_.end()) return false;
    latest_.splice(latest_.begin(), latest_, known);
    return true;
  }

  std::size_t capacity_;
  std::mutex mutex_;
  std::list<std::pair<Key, std::shared_ptr<const Result>>> latest_;
};

}  // namespace patchlab
