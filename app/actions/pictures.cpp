#include "app/actions/pictures.h"

#include <fmt/format.h>

#include "app/cli/input.h"
#include "patchlab/io/files.h"
#include "patchlab/model/numbering.h"
#include "patchlab/platform/program.h"
#include "patchlab/render/renderer.h"

namespace patchlab {
namespace {

// Lines and text keep their size relative to the viewport, so a large picture looks like what is on screen.
double line_scale_for(const ShownScene& scene, const PictureSettings& picture) {
  return std::clamp(scene.viewing.scale * picture.size[1] / scene.view().size.y, 0.5, 32.0);
}

std::string quoted_if_need_be(const std::string& text) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._:-";
  return text.find_first_not_of(plain) == std::string::npos ? text : platform::shell_word(text);
}

std::string triple(const Vec3& v) { return fmt::format("{},{},{}", v.x + 0.0, v.y + 0.0, v.z + 0.0); }

std::string shading_flags(const Shading& shading) {
  std::string flags = shading.mode == ShadingMode::shaded ? "" : fmt::format(" --mode {}", info(shading.mode).name);
  if (shading.mode == ShadingMode::zebra || shading.mode == ShadingMode::isophotes) {
    flags += fmt::format(" --stripes {:g} --stripe-angle {:g}", shading.stripes, shading.stripe_degrees);
  }
  if (is_measured(shading.mode)) flags += fmt::format(" --range {:g}", shading.range);
  if (shading.mode == ShadingMode::draft && shading.pull) flags += " --pull=" + triple(*shading.pull);
  if (shading.section)
    flags += fmt::format(" --section={},{}", triple(shading.section->normal), shading.section->offset);
  return flags;
}

std::string overlay_flags(const Model& model, const Overlays& o, const SeamTolerances& seams) {
  std::string flags;
  const auto add = [&](bool wanted, const std::string& flag) { flags += wanted ? " " + flag : ""; };
  add(o.net, "--net");
  add(!o.grid, "--no-grid");
  add(!o.legend, "--no-legend");
  add(o.axes, "--axes");
  add(!o.face_edges, "--no-face-edges");
  add(o.boundaries, "--boundaries");
  add(o.knot_lines && (o.all_knots || !model.has_faces()), "--knot-lines");
  add(o.normals, "--normals");
  add(o.combs, fmt::format("--combs --comb-scale {:g}", o.comb_scale));
  add(o.iso_lines > 0, fmt::format("--iso-lines {}", o.iso_lines));
  add(o.seams,
      fmt::format("--seams --seam-angle {:g} --seam-curvature {:g}", seams.angle_degrees, seams.curvature_share));
  add(o.seams && seams.gap > 0, fmt::format("--seam-gap {:g}", seams.gap));
  if (const auto& c = o.construction) {
    const auto [object, at] = Numbering(model).in_scene({c->object, c->at});
    add(true, fmt::format("--object {} --construction {:g},{:g}", object, at.x, at.y));
    add(!c->ladder, "--no-ladder");
    add(c->hull, "--hull");
    add(c->basis, "--basis");
    add(c->hodograph, "--hodograph");
    add(c->flatten_tolerance > 0, fmt::format("--flatten {:g}", c->flatten_tolerance));
  }
  return flags;
}

}  // namespace

PictureSettings viewport_picture(const ShownScene& scene) {
  const Vec2 pixels = glm::max(glm::round(scene.view().size * scene.viewing.pixel_ratio), 1.0);
  return {{static_cast<int>(pixels.x), static_cast<int>(pixels.y)}, false, scene.settings.net, true};
}

Shading current_shading(const ShownScene& scene) {
  Shading shading = scene.display.shading;
  shading.mode = scene.settings.mode;
  if (shading.range == 0) shading.range = scene.display.automatic_range;
  return shading;
}

Overlays current_overlays(const ShownScene& scene, const PictureSettings& picture) {
  if (!picture.overlays) return {.net = picture.net, .face_edges = scene.display.overlays.face_edges};
  Overlays overlays = scene.display.overlays;
  overlays.net = picture.net;
  overlays.ground = scene.viewing.ground;
  overlays.grid = scene.settings.grid && !picture.transparent;
  overlays.axes = overlays.legend = !picture.transparent;
  if (scene.shows_construction()) {
    overlays.construction = scene.display.construction;
    overlays.construction->object = scene.selection().active_object();
  }
  return overlays;
}

void with_frame(const ShownScene& scene, const PictureSettings& picture, const std::function<void(const Frame&)>& use) {
  const Selection& selection = scene.selection();
  const Analysis::Findings* findings = scene.analysis.findings(scene.model());
  Frame frame{&scene.model(), View(scene.viewing.camera, picture.size[0], picture.size[1]), scene.display.gap,
              current_shading(scene)};
  frame.transparent = picture.transparent;
  frame.line_scale = line_scale_for(scene, picture);
  frame.flipped = findings != nullptr ? &findings->flipped : nullptr;
  std::vector<bool> highlighted;
  if (picture.overlays && !selection.empty() && selection.points().empty() && scene.model().object_count() > 1) {
    highlighted.resize(scene.model().object_count());
    for (const Index object : selection.objects()) highlighted[object] = true;
    frame.highlighted = &highlighted;
  }
  const std::vector<Index> nets = shown_nets(scene.model(), selection.objects());
  const Annotations annotations{findings != nullptr ? &findings->seams : nullptr, nets, selection.objects(),
                                selection.points()};
  const Overlays overlays = current_overlays(scene, picture);
  const std::optional<Mat4>& placement = scene.editing.editor.placement();
  const Sketch sketch = placement ? sketch_placed(frame, scene.viewing.camera, *placement, overlays, annotations)
                                  : sketch_overlays(frame, overlays, annotations);
  frame.sketch = &sketch;
  use(frame);
}

void save_screenshot(const ShownScene& scene, Renderer& renderer, Files& files, const PictureSettings& picture,
                     const std::filesystem::path& path) {
  protect_input(files.storage.origin.name, files.storage.origin.format, path, "png");
  std::string png;
  with_frame(scene, picture,
             [&](const Frame& frame) { png = renderer.render_png(frame, scene.settings.anti_aliasing ? 4 : 1); });
  if (!path.empty()) write_atomically(path, png);
  const std::filesystem::path written =
      path.empty() ? write_numbered(std::filesystem::current_path() / "patchlab", ".png", png) : path;
  notify(files.editing.notices, Severity::info, "Saved " + written.string());
}

std::string render_command_line(const ShownScene& scene, const Storage& storage, const PictureSettings& picture) {
  const Camera& camera = scene.viewing.camera;
  const std::string& source = storage.origin.name;
  // With "=", a leading minus cannot be taken for a flag.
  std::string line = fmt::format(
      "patchlab render {} -o picture.png --size {}x{} --eye={} --target={} --up={} --fov {} {} --line-scale {}",
      source.empty() ? "FILE" : quoted_if_need_be(source), picture.size[0], picture.size[1], triple(camera.eye),
      triple(camera.target), triple(camera.up), camera.fov_degrees, camera.orthographic ? "--ortho" : "--perspective",
      line_scale_for(scene, picture));
  if (!storage.forced_format.empty()) line += " --format " + storage.forced_format;
  if (picture.transparent) line += " --transparent";
  if (!scene.settings.anti_aliasing) line += " --samples 1";
  if (scene.display.gap != default_gap) line += fmt::format(" --gap {:g}", scene.display.gap);
  return line + shading_flags(current_shading(scene)) +
         overlay_flags(scene.model(), current_overlays(scene, picture), scene.analysis.tolerances);
}

}  // namespace patchlab
