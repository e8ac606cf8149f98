// Asks what to export, where to and, for a mesh, how.
#include "app/actions/files.h"
#include "app/ui/dialogs/dialogs.h"
#include "app/ui/dialogs/mesh_options.h"
#include "app/ui/widgets/widgets.h"

namespace patchlab {

namespace {

// After Pipe, the user means to export the mug and not only its handle. Nor can a selection of curves be meshed.
bool is_meant_for_export(const Editing& editing, const OutputFormat& format) {
  const Subset selected = chosen_subset(editing);
  const auto is_curve = [&](Index i) { return editing.model().object(i).shape.is_curve(); };
  const bool has_only_curves = selected.uses.empty() && std::ranges::all_of(selected.objects, is_curve);
  return !selected.empty() && !editing.selection().is_result() && !(format.is_mesh && has_only_curves);
}

class ExportFields {
 public:
  ExportFields(const Files& files, const OutputFormat& format)
      : model_(files.model()),
        format_(format),
        selected_(chosen_subset(files.editing)),
        takes_selection_(is_meant_for_export(files.editing, format)) {
    if (format.is_mesh) set_mesh_options(files.storage.mesh_choices);
  }

  void draw() {
    readout("Exports", describe(model_, subset()));
    if (bool all = !takes_selection_;
        !selected_.empty() && checkbox("Everything visible", all, "In place of the selection")) {
      takes_selection_ = !all;
      if (mesh) set_mesh_options(MeshChoices(mesh->choices()));
    }
    if (mesh) mesh->draw();
  }

  Subset subset() const { return takes_selection_ ? selected_ : Subset{}; }

  std::optional<MeshOptions> mesh;

 private:
  void set_mesh_options(const MeshChoices& last) {
    mesh.emplace(takes_selection_ ? model_.only(selected_) : model_, format_, last);
  }

  const Model& model_;
  const OutputFormat& format_;
  Subset selected_;
  bool takes_selection_;
};

}  // namespace

void show_export_dialog(Files& files, const OutputFormat& format) {
  FileRequest request{std::string("Export ") + format.label, suggested_path(files, format.extension),
                      std::string(format.extension)};
  const auto fields = std::make_shared<ExportFields>(files, format);
  request.fields = [fields] { fields->draw(); };
  choose_file(files, request, [&files, fields](const std::filesystem::path& path) {
    const std::optional<MeshOptions>& mesh = fields->mesh;
    if (!mesh) return start_export(files, path, {true}, {}, fields->subset());
    start_export(files, path, {false, mesh->tolerance()}, mesh->pose(), fields->subset());
    files.storage.mesh_choices = mesh->choices();
    remember_export_height(files);
  });
}

}  // namespace patchlab
