// The commands that need no OpenGL: eval and convert. `info` has a file of its own.
#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/io/input.h"
#include "app/io/report.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/scene/lowering.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
ExitStatus eval_command(const InputOptions& input, Index object, const std::vector<double>& at) {
  const InternalScene scene = open_and_warn(input.file, input.format, input.part).scene;
  require_object(public_counts(scene).objects, object, input.file);
  const Shape shape = public_shape(scene, object);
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
  const LoadedInternal loaded = open_and_warn(input.file, input.format, input.part);
  protect_input(input.file, loaded.format, output, format.name);
  const Exported exported = write_internal(loaded.scene, output, options, pose);
  print_warnings(exported.warnings);
  if (const std::optional<Printability>& found = exported.printability) {
    const std::string line = output + ": " + found->verdict;
    found->is_closed ? fmt::print("{}\n", line) : print_warnings({line});
    if (!found->thinness.empty()) print_warnings({output + ": " + found->thinness});
  }
  return exit_done;
}

}  // namespace patchlab
