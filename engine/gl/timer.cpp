#include "patchlab/gl/timer.h"

namespace patchlab::gl {

std::vector<double> Timer::collect(std::size_t left_running) {
  constexpr double nanoseconds_in_millisecond = 1e6;
  std::vector<double> times;
  for (; !running_.empty(); running_.pop_front()) {
    GLuint is_done = GL_TRUE;
    if (running_.size() <= left_running)
      glGetQueryObjectuiv(running_.front().name(), GL_QUERY_RESULT_AVAILABLE, &is_done);
    if (is_done == GL_FALSE) break;
    GLuint64 nanoseconds = 0;
    glGetQueryObjectui64v(running_.front().name(), GL_QUERY_RESULT, &nanoseconds);
    times.push_back(static_cast<double>(nanoseconds) / nanoseconds_in_millisecond);
  }
  return times;
}

}  // namespace patchlab::gl
