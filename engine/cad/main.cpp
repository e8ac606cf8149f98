// patchlab-cad, the one program that uses OpenCASCADE. PatchLab starts it; its arguments and reply are not public.
#include "patchlab/cad/assembly.h"
#include "patchlab/cad/occt.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/platform/program.h"

namespace patchlab {
namespace {

std::string result_of(std::string_view command, const char* input, const char* other, Reporter& reporter) {
  const CadDocument document = command == "read-step" ? read_step(input, other, reporter) : read_iges(input, reporter);
  const InternalScene scene = scene_of(document, reporter);
  if (scene.objects.empty() && scene.uses.empty())
    throw Error("the file holds no exact surface or curve that can be read");
  return scene_file_text(scene);
}

}  // namespace
}  // namespace patchlab

int main(int argc, char** argv) {
  using namespace patchlab;
  const std::vector<std::string> words = platform::start_program(argc, argv);
  if (words.size() != 4) {
    std::fputs("patchlab-cad reads IGES and STEP for patchlab, which starts it.\n", stderr);
    return 2;
  }
  Reporter reporter;
  const std::optional<std::string> failure = failure_of([&] {
    try {
      reporter.finish(result_of(words[1], words[2].c_str(), words[3].c_str(), reporter));
    } catch (const EntityError& error) {
      reporter.fail(error.place, error.what());
    } catch (const std::bad_alloc&) {
      throw Error("there is not enough memory for it");
    }
  });
  reporter.fail(no_place, failure.value_or(""));
}
