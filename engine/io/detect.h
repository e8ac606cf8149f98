// Which readers might suit a file, from how it starts and ends.
#pragma once

#include "patchlab/io/scene_builder.h"

namespace patchlab {

// One way to read a file. A format with dialects has several.
struct Reading {
  std::string_view format;
  void (*read)(Tokenizer&, SceneBuilder&);
  bool likely = true;  // the lines look right for it; otherwise it must fit without a single doubt
};

// Every reading of every format, in the order that settles ties.
std::span<const Reading> all_readings();

// Best first; empty if the text at `in` starts no known format. `extension` is in lower case, with its dot.
std::vector<Reading> candidate_readings(const Tokenizer& in, std::string_view text, std::string_view extension);

// Such as "an IGES file", for formats that people bring and PatchLab does not read; otherwise empty.
std::string_view foreign_format(std::string_view text);

}  // namespace patchlab
