#include "patchlab/model/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace patchlab {

void share_out(std::size_t threads, const std::function<void()>& work) {
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < threads) helpers.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

void for_each_in_parallel(std::size_t count, std::size_t least_for_a_thread,
                          const std::function<void(std::size_t)>& visit) {
  static const std::size_t cores = std::thread::hardware_concurrency();
  std::atomic<std::size_t> next = 0;
  share_out(std::min(cores, count / least_for_a_thread), [&] {
    for (std::size_t k = next++; k < count; k = next++) visit(k);
  });
}

}  // namespace patchlab
