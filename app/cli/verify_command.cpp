// Compares what the GPU draws with the CPU reference.
#include <fmt/format.h>

#include "app/cli/viewing.h"
#include "app/io/input.h"
#include "app/io/report.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/files.h"
#include "patchlab/model/numbering.h"
#include "patchlab/render/verify/verify.h"

namespace patchlab {

ExitStatus verify_command(const InputOptions& input, const ViewOptions& view, const std::string& dump) {
  const Model model = open_model(input, view, dump);
  const Frame frame{&model, view_from(camera_for(model, view), view), view.gap.value_or(default_gap)};
  std::string rows = "object,u,v,x,y,z,nx,ny,nz\n";
  const Numbering numbering(model);
  const TriangleVisitor add_rows = [&](Index patch, const std::array<DrawnVertex, 3>& corners) {
    for (const auto& [local, p, n, clip, use, is_of_polygon] : corners) {
      const auto [object, uv, none] = numbering.in_scene(patch, local, use);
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
