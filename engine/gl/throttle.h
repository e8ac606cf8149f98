// Keeps the CPU from queueing draws without end. A driver holds each draw's state, and llvmpipe its triangles too.
#pragma once

#include <glad/gl.h>

#include <memory>

namespace patchlab::gl {

class Throttle {
 public:
  // After each batch of draws, it waits for the batch before. So the GPU always has one to work on.
  void count_draws(int count);

 private:
  struct DeleteSync {
    void operator()(GLsync sync) const { glDeleteSync(sync); }
  };

  std::unique_ptr<std::remove_pointer_t<GLsync>, DeleteSync> last_batch_;
  int draws_ = 0;
};

}  // namespace patchlab::gl
