// Shares work out among the processor's cores.
#pragma once

#include <cstddef>
#include <functional>

namespace patchlab {

// Runs `work` on this thread and on others, up to this many in all. Throws what any of them throws.
void share_out(std::size_t threads, const std::function<void()>& work);

// Calls `visit` once for each number below `count`, in no fixed order. A thread is started only for every
// `least_for_a_thread` of them.
void for_each_in_parallel(std::size_t count, std::size_t least_for_a_thread,
                          const std::function<void(std::size_t)>& visit);

}  // namespace patchlab
