// Asks where to export to and, for a mesh, how.
#include "app/actions/files.h"
#include "app/ui/dialogs/dialogs.h"
#include "app/ui/dialogs/mesh_options.h"

namespace patchlab {

void show_export_dialog(Files& files, const OutputFormat& format) {
  FileRequest request{std::string("Export ") + format.label, suggested_path(files, format.extension),
                      std::string(format.extension)};
  if (!format.is_mesh)
    return choose_file(files, request,
                       [&files](const std::filesystem::path& path) { start_export(files, path, {true}, {}); });
  const auto options = std::make_shared<MeshOptions>(files.model(), format, files.storage.mesh_choices);
  request.fields = [options] { options->draw(); };
  choose_file(files, request, [&files, options](const std::filesystem::path& path) {
    start_export(files, path, {false, options->tolerance()}, options->pose());
    files.storage.mesh_choices = options->choices();
    remember_export_height(files);
  });
}

}  // namespace patchlab
