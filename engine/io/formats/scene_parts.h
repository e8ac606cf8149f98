// Reads a scene file's parts and uses. The file lists the objects and groups of all parts together.
#pragma once

#include "patchlab/io/json_tree.h"
#include "patchlab/io/scene_builder.h"

namespace patchlab {

// The file's version may come last, so nothing is judged before `finish` or `skip`.
class ScenePartsReader {
 public:
  explicit ScenePartsReader(SceneBuilder& out) : out_(out) {}

  void note_object(Index number, const JsonValue& object);
  void read_use(const JsonValue& value);

  // Moves each object and group of the builder's scene into its part. Throws ParseError.
  void finish(const JsonValue& root);
  // For a version that has no parts.
  void skip() const;

 private:
  // A use's numbers, which cannot be checked before the parts and groups are known.
  struct References {
    JsonValue part;
    JsonValue group;
  };

  std::vector<Index> move_groups(const JsonValue* list, std::span<InternalScene> parts, std::vector<Index>& owners);
  void move_objects(const JsonValue& list, std::span<InternalScene> parts, std::span<const Index> group_owners,
                    std::span<const Index> group_numbers);

  SceneBuilder& out_;
  std::vector<std::pair<Index, JsonValue>> parts_of_objects_;
  std::vector<Use> uses_;
  std::vector<References> references_;
  std::optional<ParseError> first_fault_;
};

}  // namespace patchlab
