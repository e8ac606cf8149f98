// Collects what a reader finds, and holds every format to the same checks and limits.
#pragma once

#include "patchlab/io/read.h"
#include "patchlab/io/tokenizer.h"

namespace patchlab {

class SceneBuilder {
 public:
  SceneBuilder(const Source& source, ReadProgress* progress) : source_(source), progress_(progress) {}

  // Adds an object with the current name and colour. `offset` is where it starts, for messages and progress.
  void add(std::size_t offset, Shape shape);
  void add(std::size_t offset, Object object);

  // Refuses before the work is done when this many more patches would pass the limit.
  void require_room(std::size_t offset, std::size_t patches) const;

  // Reports progress, and throws Cancelled if asked to.
  void reached(std::size_t offset) const;

  // Something was skipped. A repeated message is given once.
  void warn(std::size_t offset, const std::string& message);

  // Something does not add up, so the file may be of another format after all.
  void doubt(std::size_t offset, const std::string& message);

  // Reads a count that the file merely claims.
  std::int64_t claimed_count(Tokenizer& in, std::string_view of_what) const;
  void check_count(std::size_t offset, std::int64_t claimed, std::size_t found, std::string_view of_what);

  const Source& source() const { return source_; }
  std::size_t object_count() const { return scene.objects.size() + dropped_; }
  bool has_doubts() const { return doubts_; }
  std::vector<std::string> warnings() const;

  // A file that is on course to pass the patch limit is only counted, so that refusing it takes little time and memory.
  // If it stays within the limit after all, it has to be read again with `keeps_all` set.
  bool dropped_patches() const { return dropped_ > 0; }
  bool keeps_all = false;

  Scene scene;
  std::string name;
  std::optional<Color> color;

 private:
  const Source& source_;
  ReadProgress* progress_;
  std::size_t patches_ = 0;
  std::size_t dropped_ = 0;
  std::vector<std::pair<std::size_t, std::string>> warnings_;
  bool doubts_ = false;
};

// Reads a degree from 1 to the limit. `excess` is 1 where the file gives the number of points instead.
int read_degree(Tokenizer& in, int excess = 0);

// Reads x y z, or with `dimension` 4 a homogeneous point that is already multiplied by its weight.
std::vector<ControlPoint> read_points(Tokenizer& in, int count, int dimension = 3);
Net read_net(Tokenizer& in, int degree_u, int degree_v, int dimension = 3);

// Channels from 0 to 1.
Color color_from_shares(const Vec3& shares);

}  // namespace patchlab
