// Results that are slow to find and not always needed, kept one of each type for any number of threads.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <typeindex>

namespace patchlab {

// Work that is given one of these may stop early once it is set. Its result then means nothing.
using Cancel = const std::atomic<bool>*;
inline bool is_set(Cancel cancel) { return cancel != nullptr && *cancel; }

// Copies share their results.
class Remembered {
 public:
  // `make` runs without the lock, so two threads may both make the result. The first is kept, unless it was cancelled.
  template <class Result, class Make>
  std::shared_ptr<const Result> get(const Make& make, Cancel cancel = nullptr) const {
    std::unique_lock lock(shared_->mutex);
    std::shared_ptr<const void>& known = shared_->results[typeid(Result)];
    if (!known) {
      lock.unlock();
      auto made = std::make_shared<const Result>(make());
      if (is_set(cancel)) return made;
      lock.lock();
      if (!known) known = std::move(made);
    }
    return std::static_pointer_cast<const Result>(known);
  }

  template <class Result>
  bool has() const {
    const std::scoped_lock lock(shared_->mutex);
    const auto known = shared_->results.find(typeid(Result));
    return known != shared_->results.end() && known->second != nullptr;
  }

 private:
  struct Shared {
    std::mutex mutex;
    std::map<std::type_index, std::shared_ptr<const void>> results;
  };

  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace patchlab
