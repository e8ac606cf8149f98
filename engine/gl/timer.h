// Times work on the GPU without making the CPU wait for it.
#pragma once

#include <deque>
#include <vector>

#include "patchlab/gl/objects.h"

namespace patchlab::gl {

// The CPU may get this many frames ahead of the GPU. More would only add to the delay that the user feels.
constexpr std::size_t frames_in_flight = 2;

class Timer {
 public:
  // One stretch of work at a time, in any timer.
  void start() { glBeginQuery(GL_TIME_ELAPSED, running_.emplace_back().name()); }
  static void stop() { glEndQuery(GL_TIME_ELAPSED); }

  // The milliseconds of the stretches that have ended since the last call, oldest first. It waits for all but the last
  // `left_running` of them, and takes those too if they are done.
  std::vector<double> collect(std::size_t left_running);
  bool is_running() const { return !running_.empty(); }

 private:
  std::deque<Query> running_;
};

}  // namespace patchlab::gl
