#include "patchlab/render/passes/surface_pass.h"

#include <fmt/format.h>

#include <numeric>

#include "patchlab/render/passes/sketch_pass.h"
#include "patchlab/render/passes/tessellator_probe.h"
#include "patchlab/render/passes/texture_units.h"

namespace patchlab {
namespace {

std::vector<std::string> defines_for(const Frame& frame, const char* define) {
  std::vector<std::string> defines;
  if (*define != '\0') defines.emplace_back(define);
  if (frame.shading.section) defines.emplace_back("SECTION");
  return defines;
}

struct CapturedVertex {
  std::array<float, 3> position;
  std::array<float, 3> normal;
  std::array<float, 2> uv;
  std::uint32_t subpatch;
  Texel clip;
};

}  // namespace

SurfacePass::SurfacePass(std::size_t page_texels, const PlanningLimits& limits)
    : store_(page_texels), planner_(probe_tessellator(), limits) {
  std::vector<std::uint32_t> colors;
  for (int i = -256; i <= 256; ++i) colors.push_back(pack_color(map_color(i / 256.0)));
  glBindTexture(GL_TEXTURE_1D, color_map_.name());
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, static_cast<GLsizei>(colors.size()), 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV,
               colors.data());
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

FrameStats SurfacePass::prepare(const Frame& frame, DepthRange& depths) {
  try {
    return update(frame, depths);
  } catch (...) {  // each of these takes for done what it has once seen, so the next frame starts afresh
    uploader_ = {};
    store_.forget();
    planner_.forget();
    marks_ = {};
    pieces_ = {};
    coedges_ = {};
    throw;
  }
}

FrameStats SurfacePass::update(const Frame& frame, DepthRange& depths) {
  const Model& model = *frame.model;
  FrameStats stats;
  stats.uploaded_subpatches = store_.update(model, frame.view, frame.gap, uploader_);

  trims_.update(model);
  const Planner::Outcome& plan =
      planner_.plan({model, store_.records(), space(), frame.view, frame.gap, frame.lifetime});
  pieces_.update(model, store_.records(), planner_.clusters(), plan, uploader_);
  marks_.update(frame, uploader_);
  uploader_.flush();
  stats.limit = std::max(plan.limit, coedges_.update(frame, store_, uploader_));
  stats.uploaded_bytes = uploader_.take_byte_count();
  depths.add(plan.depths);
  stats.planned_subpatches = plan.planned_subpatches;

  for (const RunStore::Draws& draws : pieces_.draws()) {
    stats.pieces = std::accumulate(draws.counts.begin(), draws.counts.end(), stats.pieces);
    for (std::size_t run = 0; run < draws.counts.size(); ++run) stats.triangles += PieceStore::triangles_in(draws, run);
  }
  return stats;
}

// Without a fragment shader, the program captures.
const gl::Program& SurfacePass::program(std::initializer_list<const char*> files, std::string_view fragment_shader,
                                        const std::vector<std::string>& defines) {
  const std::string key = std::accumulate(defines.begin(), defines.end(), std::string(fragment_shader));
  if (!programs_.contains(key)) {
    std::vector<gl::Stage> stages;
    for (const char* file : files) stages.push_back(gl::load_stage(file, defines));
    std::vector<const char*> captured;
    if (fragment_shader.empty()) {
      captured = {"position", "normal", "uv", "subpatch", "gl_Position"};
    } else {
      stages.push_back(gl::load_stage(fragment_shader, defines));
    }
    programs_.emplace(key, gl::Program(stages, captured));
  }
  return programs_.at(key);
}

const gl::Program& SurfacePass::program(const PieceKind& kind, std::string_view fragment_shader,
                                        std::vector<std::string> defines) {
  defines.emplace_back("SUBPATCH");
  if (kind.path != SubpatchPath::general) defines.emplace_back("BICUBIC");
  if (kind.path != SubpatchPath::bicubic) defines.emplace_back("EDGE_TABLE");
  if (kind.is_cut && !fragment_shader.empty()) defines.emplace_back("CUT");
  if (kind.degrees[0] > 0) defines.push_back(fmt::format("DEGREES ivec2({}, {})", kind.degrees[0], kind.degrees[1]));
  if (!kind.is_quad) return program({"surface.vert", "surface.tesc", "surface.tese"}, fragment_shader, defines);
  defines.emplace_back("QUAD");
  return program({"surface.vert", "surface.tese"}, fragment_shader, defines);
}

void SurfacePass::set_shading(const gl::Program& program, const Frame& frame) const {
  const Shading& shading = frame.shading;
  const double scale = space().scale;
  marks_.apply(program, frame);
  program.set("silhouette", Vec3(is_dark(frame.theme.background) ? 1 : 0));
  if (shading.section)
    program.set("section_plane", Vec4(shading.section->normal, shading.section->height(space().origin) * scale));
  if (shading.mode < ShadingMode::zebra) return;
  const double turn = to_radians(shading.stripe_degrees);
  const Vec3 stripe_axis = std::cos(turn) * frame.view.up + std::sin(turn) * frame.view.right;
  const bool draft = shading.mode == ShadingMode::draft;
  program.set("mode", static_cast<int>(shading.mode) - static_cast<int>(ShadingMode::zebra));
  program.set("stripes", shading.stripes);
  program.set("direction", draft ? unit_or_zero(shading.pull.value_or(up_vector(frame.model->up()))) : stripe_axis);
  program.set("range", shading.range / (draft ? 1 : shading.mode == ShadingMode::gaussian ? scale * scale : scale));
  program.set("color_map", color_map_unit);
  glActiveTexture(GL_TEXTURE0 + color_map_unit);
  glBindTexture(GL_TEXTURE_1D, color_map_.name());
}

void SurfacePass::draw_batches(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                               const char* define, double lift) {
  std::optional<PieceKind> previous;
  for (const RunStore::Draws& draws : pieces_.draws()) {
    const PieceKind kind = PieceKind::numbered(draws.kind);
    if (!previous || !kind.has_program_of(*previous)) {
      const gl::Program& current = program(kind, fragment_shader, defines_for(frame, define));
      current.use();
      projection.apply(current, space(), lift);
      set_shading(current, frame);
      // A wire is one of the target's pixels wide, so a magnified one makes up for that with more ink.
      current.set("wire_opacity", std::min(0.6 * projection.magnification, 1.0));
      if (kind.is_cut) trims_.apply(current);
    }
    store_.bind_page(kind.page);
    pieces_.draw(draws, 0, draws.firsts.size());
    previous = kind;
  }
}

void SurfacePass::draw_skirts(const Frame& frame, const Projection& projection) {
  const ModeInfo& mode = info(frame.shading.mode);
  for (const RunStore::Draws& draws : coedges_.draws()) {
    const auto [page, is_bicubic, has_lines] = CoedgeStore::Kind::numbered(draws.kind);
    std::vector<std::string> defines = defines_for(frame, mode.define);
    defines.emplace_back("SKIRT");
    if (is_bicubic && frame.shading.mode >= ShadingMode::zebra) defines.emplace_back("BICUBIC");
    const gl::Program& current = program({"skirt.vert"}, mode.fragment_shader, defines);
    current.use();
    projection.apply(current, space());
    set_shading(current, frame);
    coedges_.apply(current, frame, space());
    store_.bind_page(page);
    coedges_.draw(draws);
  }
}

void SurfacePass::draw_face_edges(const Frame& frame, const Projection& projection, double width) {
  if (coedges_.draws().empty() || !frame.model->has_faces()) return;
  const gl::Program& current = program({"edge.vert"}, "sketch.frag", defines_for(frame, ""));
  current.use();
  projection.apply(current, space(), line_lift * frame.line_scale);
  set_shading(current, frame);
  coedges_.apply(current, frame, space());
  current.set("half_viewport", (projection.tile.max - projection.tile.min) / 2.0);
  current.set("radius", width / 2);
  current.set("line_ink", Vec4(shares_of(edge_color), 1));
  current.set("magnification", 1.0 * projection.magnification);
  current.set("opacity", 1.0);
  const OverlayState state;
  for (const RunStore::Draws& draws : coedges_.draws()) {
    if (CoedgeStore::Kind::numbered(draws.kind).has_lines) coedges_.draw(draws);
  }
}

void SurfacePass::draw(const Frame& frame, const Projection& projection) {
  const ModeInfo& mode = info(frame.shading.mode);
  draw_batches(frame, projection, mode.fragment_shader, mode.define, 0);
  draw_skirts(frame, projection);
  if (frame.shading.mode != ShadingMode::wireframe) return;
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_BLEND);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, frame.has_outline() ? GL_FALSE : GL_TRUE);  // alpha marks the selection
  draw_batches(frame, projection, "surface.frag", "WIRE", 2);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glDisable(GL_BLEND);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void SurfacePass::capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit) {
  const PatchAdjacency& adjacency = frame.model->adjacency();
  std::vector<CapturedVertex> vertices;
  const auto capture_run = [&](const RunStore::Draws& draws, std::size_t run) {
    vertices.resize(3 * PieceStore::triangles_in(draws, run) +
                    96);  // with room to notice a driver that draws more than was planned
    const std::size_t count = gl::capture(GL_TRIANGLES, std::span(vertices), [&] { pieces_.draw(draws, run, 1); });
    for (std::size_t first = 0; first < 3 * count; first += 3) {
      const Index subpatch = vertices[first].subpatch;
      std::array<DrawnVertex, 3> triangle{};
      for (std::size_t k = 0; k < 3; ++k) {
        const CapturedVertex& v = vertices[first + k];
        triangle[k] = {adjacency.rect(subpatch).at({v.uv[0], v.uv[1]}),
                       space().to_world(v.position),
                       {v.normal[0], v.normal[1], v.normal[2]},
                       from_texel(v.clip)};
      }
      visit(adjacency.patch_of(subpatch), triangle);
    }
  };
  for (const RunStore::Draws& draws : pieces_.draws()) {
    const PieceKind kind = PieceKind::numbered(draws.kind);
    const gl::Program& current = program(kind, "", {});
    current.use();
    projection.apply(current, space());
    marks_.apply(current, frame);
    store_.bind_page(kind.page);
    for (std::size_t run = 0; run < draws.firsts.size(); ++run) capture_run(draws, run);
  }
}

}  // namespace patchlab
