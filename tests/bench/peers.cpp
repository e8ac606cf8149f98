// PatchLab against its peers, each at its cheapest setting that is within half a pixel of the surface.
#include <fmt/format.h>

#include "bench.h"
#include "nearest_gap.h"
#include "patchlab/io/samples.h"
#include "patchlab/model/framing.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/verify/verify.h"
#include "patchlab/tessellation/error_bound.h"
#include "patchlab/tessellation/margin.h"
#include "patchlab/tessellation/splitter.h"
#include "patchlab/tessellation/steps.h"
#include "peer.h"
#include "terrain.h"

namespace patchlab::bench {
namespace {

struct Entry {
  std::string name;
  std::size_t triangles = 0;
  double gap = 0;
  bool is_rival = false;
  std::function<void(const View&)> draw;
};

std::size_t count_triangles(const std::function<void()>& draw) {
  const gl::Query query;
  glBeginQuery(GL_PRIMITIVES_GENERATED, query.name());
  draw();
  glEndQuery(GL_PRIMITIVES_GENERATED);
  GLuint64 count = 0;
  glGetQueryObjectui64v(query.name(), GL_QUERY_RESULT, &count);
  return count;
}

// A peer's gap is measured on its first million triangles only, which can only flatter it.
Entry tune(Peer& peer, const Model& model, const View& view) {
  struct SeenEnough {};
  const std::vector<double> settings = peer.settings();
  Entry entry;
  for (const double setting : settings) {
    entry = {settings.size() > 1 ? fmt::format("{} {}", peer.name(), setting) : peer.name(), 0, 0, settings.size() > 1,
             [&peer, setting](const View& from) { peer.draw(from, setting); }};
    try {
      peer.capture(view, setting, [&](Index patch, const std::array<DrawnVertex, 3>& corners) {
        ++entry.triangles;
        entry.gap = std::max(entry.gap, nearest_point_gap(view, model.patch(patch), corners, entry.gap));
        if ((entry.gap > default_gap && setting != settings.back()) || entry.triangles == 1'000'000) throw SeenEnough{};
      });
    } catch (const SeenEnough&) {
    }
    if (entry.gap <= default_gap) break;
  }
  entry.triangles = count_triangles([&] { entry.draw(view); });
  if (entry.is_rival && entry.gap > default_gap) entry.name += " (no setting meets the gap)";
  return entry;
}

// What a control shader could do from constants stored for each patch. They cannot know which way it faces, so errors
// count in every direction. This is the best grid by our own bound, before edges agree or rings are fitted.
std::size_t triangles_from_constants(const Model& model, const View& view) {
  const Frustum frustum = Splitter::frustum_of(view);
  View parallel({.orthographic = true}, 1, 1);
  ErrorBound bound;
  const auto error = [&](float du, float dv) { return bound.error(du, dv); };
  std::size_t triangles = 0;
  for (Index p = 0; p < model.patch_count(); ++p) {
    if (frustum.classify(model.tree().box(p)) == Coverage::outside) continue;
    parallel.focal = view.pixels_per_unit(depths_of(view, model.tree().box(p)).nearest);
    bound.measure(model.patch(p), parallel, 0, true);
    const Steps steps =
        cheapest_steps(balanced_steps(bound.bend(), error, default_gap), bound.bend(), error, default_gap);
    triangles += grid_cost(segments_for(steps[0]), segments_for(steps[1]));
  }
  return triangles;
}

void compare(const std::string& title, const Model& model, const Camera& camera) {
  for (Index p = 0; p < model.patch_count(); ++p) {
    const Patch patch = model.patch(p);
    if (patch.degree_u != 3 || patch.degree_v != 3 || !is_polynomial(patch.points))
      throw Error(title + ": the peers draw only bicubic patches");
  }
  const View view(camera, frame_width, frame_height);
  Renderer renderer;
  const auto frame_from = [&](const View& from, ShadingMode mode) {
    return Frame{.model = &model, .view = from, .shading = {mode}, .lifetime = Lifetime::lasting};
  };
  Verdict verdict;
  renderer.capture(frame_from(view, ShadingMode::flat), [&](Index patch, const std::array<DrawnVertex, 3>& corners) {
    ++verdict.triangles;
    verdict.max_gap_pixels =
        std::max(verdict.max_gap_pixels, measure_gap(view, model.patch(patch), corners, verdict.max_gap_pixels));
  });
  // Each has its own, or the second would find the first's plan ready.
  std::array<Renderer, 2> renderers;
  const auto ours = [&](const char* name, ShadingMode mode) {
    return Entry{name, verdict.triangles, verdict.max_gap_pixels, false, [&, mode](const View& from) {
                   renderers.at(mode == ShadingMode::flat ? 0 : 1).draw(frame_from(from, mode));
                 }};
  };
  std::vector<Entry> entries{ours("PatchLab", ShadingMode::flat),
                             ours("PatchLab with its real shading", ShadingMode::shaded)};

  Canvas canvas;
  canvas.bind(frame_width, frame_height, 1);
  const std::array peers{make_opensubdiv_peer(model), make_glu_peer(model), make_uniform_peer(model),
                         make_static_mesh(model, view, default_gap)};
  for (const std::unique_ptr<Peer>& peer : peers) entries.push_back(tune(*peer, model, view));

  const int rounds = model.patch_count() < 1000 ? 80 : model.patch_count() < 20'000 ? 40 : 11;
  std::vector<std::function<void(int)>> frames;
  frames.reserve(entries.size());
  for (const Entry& entry : entries) {
    frames.emplace_back([&](int round) {
      entry.draw(View(orbited(camera, model.up(), to_radians(orbit_degrees_a_frame * (round - rounds / 2.0)), 0),
                      frame_width, frame_height));
      glFinish();
    });
  }
  const std::vector<Times> times = median_wall_and_cpu_times(rounds, frames);

  fmt::print("\n{}, {} patches\n\n| | Triangles | Gap | Frame, ms | CPU, ms |\n|---|--:|--:|--:|--:|\n", title,
             model.patch_count());
  double fastest = infinity;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    fmt::print("| {} | {} | {:.2f} | {:.1f} | {:.1f} |\n", entries[i].name, entries[i].triangles, entries[i].gap,
               times[i].wall, times[i].cpu);
    if (entries[i].is_rival && entries[i].gap <= default_gap) fastest = std::min(fastest, times[i].wall);
  }
  fmt::print("\nTriangles: {:.2f}x the floor's. Frame: {:.2f}x as fast as the fastest peer that meets the gap.\n",
             static_cast<double>(verdict.triangles) / static_cast<double>(entries.back().triangles),
             fastest / times[0].wall);
  renderer.prepare({.model = &model, .view = view});
  fmt::print(
      "Levels from stored constants would take at least {:.2f}x the triangles of a plan for this one view.\n",
      static_cast<double>(triangles_from_constants(model, view)) / static_cast<double>(renderer.stats().triangles));
}

}  // namespace

void compare_with_peers(const std::vector<std::string>& files) {
  compare("Teapot", Model(load_sample("teapot").scene), {{4, -8, 5}, {0.2, 0, 1.4}, {0, 0, 1}});
  for (const std::string& file : files) {
    const Model model(read_scene(file).scene);
    const std::string name = std::filesystem::path(file).filename().string();
    const Camera standard{{4, 2, 10}, {0, 0, 0}, {0, 1, 0}};  // the view that figures for this model are quoted in
    compare(name, model, name.starts_with("bigguy") ? standard : opening_camera(model, 16.0 / 9));
  }
}

void compare_on_large_models() {
  compare("Field of teapots", Model(field_of(to_public(load_sample("teapot").scene), 3125)), field_camera());
  compare("Rippled terrain", Model(terrain(100'000)), terrain_camera());
}

}  // namespace patchlab::bench
