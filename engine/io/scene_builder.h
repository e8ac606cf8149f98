// Collects what a reader finds, and holds every format to the same checks and limits.
#pragma once

#include <map>

#include "patchlab/io/read.h"
#include "patchlab/io/tokenizer.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

class SceneBuilder {
 public:
  // `in` is what the reader reads from.
  SceneBuilder(const Source& source, Tokenizer& in, ReadProgress* progress)
      : source_(source), in_(in), progress_(progress) {}

  // Adds an object with the current name and colour, or skips it if it cannot be drawn. `offset` is where it starts,
  // for messages and progress. Returns whether it was added.
  bool add(std::size_t offset, Geometry shape);
  // Throws ParseError instead of skipping it.
  void insist_on(std::size_t offset, Item item);
  // Gives the item the shape that its recipe makes of the scene's objects. Throws ParseError.
  Item live_surface(std::size_t offset, Item item) const;
  // One bad object does not cost the others. `kind` is a word for it, such as "curve".
  void skip(std::string_view kind, const ParseError& fault);
  // Throws the reason for a file that gave no object.
  [[noreturn]] void refuse_as_empty(std::size_t offset) const;

  // What is added next goes into the group at the end of this path of names. Empty names are passed over.
  void enter_group(std::vector<std::string> path);
  // A name that covers one object is only that object's name, so its group is left out.
  InternalScene finish();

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
  std::size_t objects_met() const { return object_count() + skipped_; }
  bool has_doubts() const { return doubts_; }
  std::vector<std::string> warnings() const;

  // A file that is on course to pass the patch limit is only counted, so that refusing it takes little time and memory.
  // If it stays within the limit after all, it has to be read again with `keeps_all` set.
  bool dropped_patches() const { return dropped_ > 0; }
  bool keeps_all = false;

  InternalScene scene;
  std::string name;
  std::optional<Color> color;

 private:
  struct NamedGroup {
    Index number;
    std::size_t members = 0;
    std::string member_name;  // of the latest
  };
  Index current_group(const std::string& member_name);

  std::vector<std::string> path_;
  std::map<std::pair<Index, std::string>, NamedGroup> named_groups_;  // by parent and name
  const Source& source_;
  Tokenizer& in_;
  ReadProgress* progress_;
  std::size_t patches_ = 0;
  std::size_t dropped_ = 0;
  std::size_t skipped_ = 0;
  std::optional<ParseError> first_skipped_;
  std::vector<std::pair<std::size_t, std::string>> warnings_;
  bool doubts_ = false;
};

// Reads a degree from 1 to the limit. `excess` is 1 where the file gives the number of points instead.
int read_degree(Tokenizer& in, int excess = 0);

// Reads x y z, or with `dimension` 4 a homogeneous point that is already multiplied by its weight.
std::vector<ControlPoint> read_points(Tokenizer& in, int count, int dimension = 3);
Net read_net(Tokenizer& in, int degree_u, int degree_v, int dimension = 3);

// Whether that many lines follow that each hold four numbers, of which the last could be a weight.
bool has_weight_column(Tokenizer in, int lines);
// Throws ParseError if so.
void refuse_weight_column(const Tokenizer& in, int lines);

// Channels from 0 to 1.
Color color_from_shares(const Vec3& shares);

}  // namespace patchlab
