// libFuzzer's target: detection and every reader. What they accept must build a model, and save and load unchanged.
#include <cstdlib>

#include "patchlab/io/cad/reply.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/mesh/mesh.h"
#include "patchlab/model/model.h"
#include "patchlab/tessellation/trim_table.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patchlab;
  const std::string bytes(data, data + size);
  // Detection, and then a format chosen by the length, which reaches readers with text that detection keeps from them.
  // The last is the CAD helper's reply, with and without its first line.
  for (const std::string& format :
       {std::string(), readable_formats()[size % readable_formats().size()], std::string("reply")}) {
    InternalScene scene;
    try {
      latest_progress(bytes);
      scene = format != "reply"
                  ? parse_internal(bytes, "input", {format}).scene
                  : scene_in_cad_reply(bytes.starts_with('{') ? "result " + std::to_string(size) + "\n" + bytes : bytes,
                                       {"input", bytes})
                        .scene;
    } catch (const Error&) {
      continue;
    }
    const std::string text = scene_file_text(scene);
    const InternalScene again = parse_internal(text, "saved").scene;
    if (again.objects.size() != scene.objects.size() || again.uses.size() != scene.uses.size() ||
        scene_file_text(again) != text)
      std::abort();
    for (std::size_t i = 0; i < scene.objects.size(); ++i) {
      if (again.objects[i].shape != scene.objects[i].shape) std::abort();
    }
    const Model model(std::move(scene));
    if (!model.has_faces()) continue;
    for (Index p = 0; p < model.patch_count(); ++p) {
      std::vector<Texel> texels;
      if (model.region(p) != nullptr) encode_trim(*model.region(p), texels);
    }
    try {
      tessellate(model, model.hull().diagonal() / 10 + 1);
    } catch (const Error&) {
      continue;
    }
  }
  return 0;
}
