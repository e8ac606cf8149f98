// The commands that need no OpenGL: info, eval and convert.
#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/io/input.h"
#include "app/io/report.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/numbering.h"
#include "patchlab/scene/lowering.h"
#include "patchlab/scene/units.h"

namespace patchlab {
namespace {

void report_span(Report& report, const std::string& path, const Model& model, const Numbering& numbering,
                 const EdgeSpan& span) {
  if (span.patch == no_index) return report.set(path, nullptr);
  const auto place = [&](double share) {
    const CoedgePoint point = point_on(model, span, share);
    return numbering.in_scene(point.patch, point.uv);
  };
  report.set(path + "/object", std::size_t{place(0).object});
  report.set(path + "/from", place(0).at);
  report.set(path + "/to", place(1).at);
  if (span.is_on_coedge()) report.set(path + "/to_object", std::size_t{place(1).object});
}

void report_seam_list(Report& report, const Model& model, const SeamReport& seams) {
  const Numbering numbering(model);
  report.set("/seam_list", std::vector<std::string>{});
  std::size_t row = 0;
  for (const Index i : worst_first(seams, SeamOrder::continuity)) {
    const std::string path = fmt::format("/seam_list/{}/", row++);
    report.set(path + "class", name_of(seams.qualities[i].continuity));
    report_span(report, path + "a", model, numbering, seams.seams[i].a);
    report_span(report, path + "b", model, numbering, seams.seams[i].b);
    report.set(path + "gap", seams.qualities[i].gap);
    report.set(path + "angle_degrees", seams.qualities[i].angle_degrees);
    report.set(path + "curvature_jump", seams.qualities[i].curvature_jump);
  }
}

template <class T>
Report::Value or_null(const std::optional<T>& value) {
  return value ? Report::Value(*value) : nullptr;
}

}  // namespace

ExitStatus info_command(const InputOptions& input, bool list_seams, const SeamTolerances& tolerances) {
  LoadedScene loaded = open_and_warn(input.file, input.format);
  const std::size_t objects = loaded.scene.objects.size();
  const std::size_t groups = loaded.scene.groups.size();
  const Model model(std::move(loaded.scene));
  const SeamReport seams = report_seams(model, tolerances);
  const Measures measures = measure(model, seams.seams);
  const Box bounds = surface_bounds(model);
  const auto warn = [&](const std::string& warning) {
    print_warnings({loaded.warnings.emplace_back(input.file + ": " + warning)});
  };
  if (!measures.converged()) warn(measures.warning());
  // The faces of solids that touch lie on each other, and nothing is wrong with them.
  const Duplicates twice = measures.volume ? Duplicates() : duplicated_objects(model, HiddenPatches::included);
  if (!twice.empty() || measures.has_doubled_sheet)
    warn("duplicated surfaces count again in the area, and enclose no volume" +
         (twice.empty() ? "" : ": " + describe_duplicates(model.content(), twice, ", ")));
  Report report;
  report.set("/format", loaded.format);
  report.set("/unit", model.content().unit != Unit::none ? Report::Value(std::string(symbol_of(model.content().unit)))
                                                         : nullptr);
  report.set("/objects", objects);
  report.set("/faces", model.object_count() - model.curves().size());
  report.set("/groups", groups);
  report.set("/patches", std::size_t{model.patch_count()});
  report.set("/bounds/min", bounds.empty() ? Vec3(0) : bounds.min);
  report.set("/bounds/max", bounds.empty() ? Vec3(0) : bounds.max);
  report.set("/area", measures.area);
  report.set("/volume", or_null(measures.volume));
  report.set("/centroid", or_null(measures.centroid));
  report.set("/converged", measures.converged());
  for (std::size_t k = 0; k < seams.counts.size(); ++k) {
    report.set(std::string("/seams/") + name_of(static_cast<Continuity>(k)), seams.counts[k]);
  }
  double widest_gap = 0;
  for (const SeamQuality& quality : seams.qualities) widest_gap = std::max(widest_gap, quality.gap);
  report.set("/widest_gap", widest_gap);
  report.set("/seam_tolerances/gap", tolerances.gap_for(model));
  report.set("/seam_tolerances/angle_degrees", tolerances.angle_degrees);
  report.set("/seam_tolerances/curvature_share", tolerances.curvature_share);
  report.set("/warnings", loaded.warnings);
  if (list_seams) report_seam_list(report, model, seams);
  report.print(input.json);
  return exit_done;
}

ExitStatus eval_command(const InputOptions& input, Index object, const std::vector<double>& at) {
  const Scene scene = open_and_warn(input.file, input.format).scene;
  require_object(scene.objects.size(), object, input.file);
  const Shape& shape = scene.objects[object].shape;
  const auto* curve = std::get_if<Spline>(&shape);
  if (at.size() != (curve != nullptr ? 1 : 2)) {
    throw UsageError(
        fmt::format("object {} is a {}: give --at {}", object, type_name(shape), curve != nullptr ? "U" : "U,V"));
  }
  Report report;
  if (curve != nullptr) {
    const CurvePoint point = evaluate_curve(*curve, at[0]);
    report.set("/position", point.position);
    report.set("/derivative", point.derivative);
    report.set("/curvature", point.curvature);
  } else {
    const SurfacePoint point = evaluate_surface(shape, {at[0], at[1]});
    report.set("/position", point.position);
    report.set("/du", point.du);
    report.set("/dv", point.dv);
    report.set("/normal", point.normal);
    report.set("/gaussian", point.curvature.gaussian);
    report.set("/mean", point.curvature.mean);
    report.set("/kmin", point.curvature.minimum);
    report.set("/kmax", point.curvature.maximum);
  }
  report.print(input.json);
  return exit_done;
}

ExitStatus convert_command(const InputOptions& input, const std::string& output, const WriteOptions& options,
                           const ExportPose& pose) {
  const OutputFormat format = [&] {
    try {
      return output_format(output, options);
    } catch (const Error& error) {
      throw UsageError(error.what());
    }
  }();
  if (options.freeform && format.extension != ".obj") throw UsageError("--freeform is for .obj");
  LoadedScene loaded = open_and_warn(input.file, input.format);
  protect_input(input.file, loaded.format, output, format.name);
  const Exported exported = write_internal(from_public(std::move(loaded.scene)), output, options, pose);
  print_warnings(exported.warnings);
  if (const std::optional<Printability>& found = exported.printability) {
    const std::string line = output + ": " + found->verdict;
    found->is_closed ? fmt::print("{}\n", line) : print_warnings({line});
    if (!found->thinness.empty()) print_warnings({output + ": " + found->thinness});
  }
  return exit_done;
}

}  // namespace patchlab
