// Operations on a whole model, which may reach into its parts.
#pragma once

#include "patchlab/edit/history/change.h"

namespace patchlab {

// An object of a part changes in all uses of that part.
Change set_hidden(const Model& model, const Subset& subset, bool hidden);
Change set_color(const Model& model, const Subset& subset, const std::optional<Color>& color);
// From 0 for clear to 1. Curves stay as they are.
Change set_opacity(const Model& model, const Subset& subset, double opacity);
// An object gets the default colour and is opaque. A use looks as its part does.
Change set_default_look(const Model& model, const Subset& subset);
Change rename_use(const Model& model, Index use, const std::string& name);

// Shows these, and hides everything else.
Change isolate(const Model& model, const Subset& subset);
Change show_all(const Model& model);

// Gives each of these uses a part of its own. Throws Error if each has that already.
Change make_unique(const Model& model, std::span<const Index> uses);

// Those of the same parts as these, in order.
std::vector<Index> with_other_uses(const Model& model, std::span<const Index> uses);

}  // namespace patchlab
