// Writes the colours, transparency and hiding of bodies, faces and single uses.
#pragma once

#include "patchlab/io/step/write/bodies.h"

namespace patchlab::step {

class Presentation {
 public:
  // What of one part has a style, which that of a use has to override.
  struct Styled {
    Label item;
    Label style;
    Index object;  // that looks as it does; `no_index` for a body whose faces differ
    bool is_body;
  };

  explicit Presentation(EntityWriter& out) : out_(out) {}

  // With `may_be_overridden`, each body gets a style even if it has nothing to say.
  std::vector<Styled> add_bodies(const InternalScene& part, std::span<const Body> bodies, bool may_be_overridden);
  // `context` is the representation of the use's occurrence.
  void add_use(const Use& use, const InternalScene& part, std::span<const Styled> styled, const Label& context);
  void finish(const Label& geometric_context);

 private:
  struct Look {
    std::optional<Color> color;
    double opacity = 1;
    bool hidden = false;
    bool is_curve = false;

    bool operator==(const Look&) const = default;
  };

  static Look look_of(const Item& item) { return {item.color, item.opacity, item.hidden, item.shape.is_curve()}; }
  std::string write_style(const Look& look);
  Label listed(Label style, const Look& look);

  EntityWriter& out_;
  std::vector<Label> styles_;
  std::vector<Label> invisible_;
};

inline bool has_own_style(const Use& use) { return use.color || use.opacity || use.hidden; }

}  // namespace patchlab::step
