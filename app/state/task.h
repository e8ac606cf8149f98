// Work on another thread, whose result is collected by polling.
#pragma once

#include <chrono>
#include <future>

namespace patchlab {

// Replacing or destroying one waits for its work.
template <class Result>
class Task {
 public:
  template <class Work>
  void start(Work work) {
    future_ = std::async(std::launch::async, std::move(work));
  }

  bool running() const { return future_.valid(); }

  bool finished(std::chrono::milliseconds patience = {}) const {
    return running() && future_.wait_for(patience) == std::future_status::ready;
  }

  // Throws what the work threw.
  Result take() { return future_.get(); }

 private:
  std::future<Result> future_;
};

}  // namespace patchlab
