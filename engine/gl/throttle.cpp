#include "patchlab/gl/throttle.h"

namespace patchlab::gl {

void Throttle::count_draws(int count) {
  constexpr int draws_in_a_batch = 256;
  constexpr GLuint64 longest_wait = 10'000'000'000;  // in nanoseconds; a lost context must not hang the program
  draws_ += count;
  if (draws_ < draws_in_a_batch) return;
  draws_ = 0;
  if (last_batch_) glClientWaitSync(last_batch_.get(), GL_SYNC_FLUSH_COMMANDS_BIT, longest_wait);
  last_batch_.reset(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
}

}  // namespace patchlab::gl
