// What the CAD helper writes. Each line is one of these, and the last is followed by its result:
//
//   progress SHARE
//   warning PLACE TEXT
//   error PLACE TEXT
//   result BYTES
//
// PLACE is #12 for a STEP entity, D12 for an IGES directory entry, L12 for a line, or else a dash.
#pragma once

#include "patchlab/io/read_internal.h"
#include "patchlab/io/source.h"

namespace patchlab {

struct CadReply {
  std::vector<std::string> warnings;  // each with the name of the file and, if it has one, its place
  std::string_view result;
};

// `source` is the file that the helper read, if any. Throws Error for the helper's own, and for a reply that is not
// whole.
CadReply parse_cad_reply(std::string_view reply, const Source& source);

// The same where the result is a scene file.
LoadedInternal scene_in_cad_reply(std::string_view reply, const Source& source);

// The share that the reply's last line states, if it is one of progress.
std::optional<double> latest_progress(std::string_view reply);

}  // namespace patchlab
