// The commands that draw without a display: render and verify.
#include <fmt/format.h>

#include <future>

#include "app/cli/commands.h"
#include "app/cli/input.h"
#include "app/cli/report.h"
#include "app/cli/viewing.h"
#include "patchlab/edit/selection.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/files.h"
#include "patchlab/io/samples.h"
#include "patchlab/io/text.h"
#include "patchlab/model/framing.h"
#include "patchlab/model/numbering.h"
#include "patchlab/model/orientation.h"
#include "patchlab/render/verify/verify.h"

namespace patchlab {
namespace {

// By its name, which is enough for a guess.
bool looks_like_cad(const std::string& name) {
  const std::string extension = lower_case(std::filesystem::path(name).extension().string());
  return extension == ".step" || extension == ".stp" || extension == ".iges" || extension == ".igs";
}

// Starts OpenGL while the file is being read. A fault in the file is the one to report, so it is collected first.
class Studio {
 public:
  Studio(const InputOptions& input, const ViewOptions& view, const PictureOptions& picture) {
    std::future<Model> opening =
        std::async(std::launch::async, [&] { return open_model(input, view, picture.output); });
    try {
      context_.emplace();
      renderer_.emplace();
      if (opening.wait_for(std::chrono::seconds(0)) != std::future_status::ready && looks_like_cad(input.file))
        rehearse(view, picture);
    } catch (const std::exception&) {
      opening.get();
      throw;
    }
    model_ = opening.get();
  }

  const Model& model() const { return model_; }
  Renderer& renderer() { return renderer_.value(); }

 private:
  // With a sample that takes the shaders of a CAD file, from so far that it has few pixels.
  void rehearse(const ViewOptions& view, const PictureOptions& picture) {
    const Model sample(load_sample("flange").scene);
    const Camera camera = opening_camera(sample, 1);
    Frame frame{&sample, View(zoomed(camera, camera.target, 20), view.size[0], view.size[1]), default_gap,
                picture.shading};
    const Sketch sketch = sketch_overlays(frame, {.face_edges = true});
    frame.sketch = &sketch;
    renderer().warm_up(frame, picture.samples);
  }

  Model model_;
  std::optional<gl::WindowlessContext> context_;
  std::optional<Renderer> renderer_;
};

}  // namespace

ExitStatus render_command(const InputOptions& input, const ViewOptions& view, const PictureOptions& picture) {
  Studio studio(input, view, picture);
  const Model& model = studio.model();
  Frame frame{&model, view_from(camera_for(model, view), view), view.gap, picture.shading};
  frame.transparent = picture.transparent;
  frame.line_scale = picture.line_scale.value_or(std::max(1.0, std::min(view.size[0], view.size[1]) / 720.0));

  Overlays overlays = picture.overlays;
  if (std::optional<Construction>& construction = overlays.construction) {
    const Numbering numbering(model);
    require_object(numbering.scene_count(), construction->object, input.file);
    const Numbering::Place place = numbering.in_model({construction->object, construction->at});
    construction->object = place.object;
    construction->at = place.at;
  }
  if (picture.transparent) overlays.grid = overlays.legend = false;
  if (overlays.grid) overlays.ground = ground_height(model);
  SeamReport seams = overlays.seams ? report_seams(model, picture.seam_tolerances) : SeamReport{};
  Orientation orientation;
  if (is_measured(frame.shading.mode)) {
    if (!overlays.seams) seams.seams = find_seams(model, picture.seam_tolerances.gap_for(model));
    orientation = orient(model, seams.seams, OpenShells::as_most_patches);
    frame.flipped = &orientation.flipped;
    if (frame.shading.range == 0) frame.shading.range = automatic_range(model, frame.shading, frame.flipped);
  }
  std::vector<Index> nets = visible_objects(model);
  if (constexpr std::size_t most = 20'000; overlays.net && nets.size() > most) {
    print_warnings({fmt::format("--net draws the nets of the first {} objects only", most)});
    nets.resize(most);
  }
  const Sketch sketch = sketch_overlays(frame, overlays, {&seams, nets});
  frame.sketch = &sketch;

  Renderer& renderer = studio.renderer();
  write_atomically(picture.output, renderer.render_png(frame, picture.samples));
  warn_of_limit(renderer.stats().limit);
  return exit_done;
}

ExitStatus verify_command(const InputOptions& input, const ViewOptions& view, const std::string& dump) {
  const Model model = open_model(input, view, dump);
  const Frame frame{&model, view_from(camera_for(model, view), view), view.gap};
  std::string rows = "object,u,v,x,y,z,nx,ny,nz\n";
  const Numbering numbering(model);
  const TriangleVisitor add_rows = [&](Index patch, const std::array<DrawnVertex, 3>& corners) {
    for (const auto& [local, p, n, clip] : corners) {
      const auto [object, uv] = numbering.in_scene(patch, local);
      rows += fmt::format("{},{},{},{},{},{},{},{},{}\n", object, uv.x, uv.y, p.x, p.y, p.z, n.x, n.y, n.z);
    }
  };
  const gl::WindowlessContext context;
  Renderer renderer;
  const Verdict verdict = verify(renderer, frame, dump.empty() ? nullptr : add_rows);
  if (!dump.empty()) write_atomically(dump, rows);
  warn_of_limit(verdict.limit);
  if (verdict.ok && verdict.triangles + verdict.lines == 0) print_warnings({"nothing is in view"});

  Report report;
  report.set("/triangles", verdict.triangles);
  report.set("/lines", verdict.lines);
  report.set("/max_position_error", verdict.max_position_error);
  report.set("/max_normal_error_degrees", verdict.max_normal_error_degrees);
  report.set("/max_gap_pixels", verdict.max_gap_pixels);
  report.set("/max_clip_error", verdict.max_clip_error);
  report.set("/missing_pixels", verdict.missing_pixels);
  report.set("/stray_pixels", verdict.stray_pixels);
  report.set("/open_edges", verdict.open_edges);
  report.set("/singular_vertices", verdict.singular_vertices);
  report.set("/gap_limit", verdict.limit == GapLimit::none ? Report::Value(nullptr) : describe(verdict.limit));
  report.set("/renderer", gl::renderer_name());
  report.set("/ok", verdict.ok);
  report.print(input.json);
  return verdict.ok ? exit_done : exit_failed;
}

}  // namespace patchlab
