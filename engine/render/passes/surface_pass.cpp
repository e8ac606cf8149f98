#include "patchlab/render/passes/surface_pass.h"

#include <fmt/format.h>

#include <numeric>

#include "patchlab/geometry/transform.h"
#include "patchlab/render/passes/sketch_pass.h"
#include "patchlab/render/passes/tessellator_probe.h"
#include "patchlab/render/passes/texture_units.h"

namespace patchlab {
namespace {

std::vector<std::string> defines_for(const Frame& frame, const char* define, Layers layers = Layers::all) {
  std::vector<std::string> defines;
  if (layers == Layers::see_through) defines.emplace_back("SEE_THROUGH");
  if (*define != '\0') defines.emplace_back(define);
  if (frame.shading.section) defines.emplace_back("SECTION");
  return defines;
}

// The lines of a use that spans only a few pixels would cover it, and turn a large assembly black.
double edge_opacity(const Frame& frame, Index use) {
  constexpr double smallest_with_edges = 16;  // pixels across its box
  constexpr double smallest_in_full = 48;
  if (use == no_index) return 1;
  const Box& hull = frame.model->use_tree().box(use);
  const double pixels = hull.diagonal() / frame.view.pixel_size(hull.centre()) / frame.line_scale;
  return std::clamp((pixels - smallest_with_edges) / (smallest_in_full - smallest_with_edges), 0.0, 1.0);
}

std::vector<Index> uses_with(Layers layers, const Frame& frame, const PartStore& part, const PartStore::UsePlan& plan) {
  std::vector<Index> uses;
  std::ranges::copy_if(plan.uses, std::back_inserter(uses),
                       [&](Index use) { return part.marks.has(layers, frame.model->placed(use).use); });
  return uses;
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
    : page_texels_(page_texels), fresh_planner_(probe_tessellator(), limits) {
  std::vector<std::uint32_t> colors;
  for (int i = -256; i <= 256; ++i) colors.push_back(pack_color(map_color(i / 256.0)));
  glBindTexture(GL_TEXTURE_1D, color_map_.name());
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, static_cast<GLsizei>(colors.size()), 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV,
               colors.data());
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

FrameStats SurfacePass::prepare(const Frame& frame) {
  try {
    return update(frame);
  } catch (...) {  // each store takes for done what it has once seen, so the next frame starts afresh
    uploader_ = {};
    parts_.clear();
    throw;
  }
}

FrameStats SurfacePass::update(const Frame& frame) {
  const Model& model = *frame.model;
  std::map<Index, std::vector<UseInView>> by_part;
  for (const UseInView& seen : uses_in_view(model, frame.view)) {
    const PlacedPart placed = model.placed(seen.use);
    if (seen.use == no_index || placed.part.patch_count() > 0) by_part[placed.use.part].push_back(seen);
  }
  std::erase_if(parts_,
                [&](const auto& entry) { return entry.first != no_index && entry.first >= model.part_count(); });
  for (const auto& [part, uses] : by_part) parts_.try_emplace(part, page_texels_, fresh_planner_);
  FrameStats stats;
  for (auto& [part, store] : parts_) store.update(frame, part, by_part[part], uploader_, stats);
  stats.uploaded_bytes = uploader_.take_byte_count();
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

void SurfacePass::set_shading(const gl::Program& program, const Frame& frame, const ModelSpace& space) const {
  const Shading& shading = frame.shading;
  const double scale = space.scale;
  program.set("silhouette", Vec3(is_dark(frame.theme.background) ? 1 : 0));
  if (shading.section)
    program.set("section_plane", Vec4(shading.section->normal, shading.section->height(space.origin) * scale));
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

Frame SurfacePass::place(const gl::Program& program, const Frame& frame, const Projection& projection,
                         const PartStore& part, Index use, double lift) {
  if (use != no_index) throttle_.count_draw();
  const Mat4& placement = frame.model->placed(use).use.placement;
  Frame within = frame_within(frame, use);
  projection.within(placement).apply(program, part.subpatches.space(), lift);
  part.marks.apply(program, frame, use);
  set_shading(program, within, part.subpatches.space());
  for (int c = 0; c < 3 && frame.shading.mode == ShadingMode::normals; ++c)
    program.set(std::array{"part_x", "part_y", "part_z"}.at(c), Vec3(placement[c]) / scale_of(placement));
  glFrontFace(is_mirroring(placement) ? GL_CW : GL_CCW);
  return within;
}

void SurfacePass::for_each_plan(const std::function<void(const PartStore&, const UsePlan&)>& visit) const {
  for (const auto& [number, part] : parts_) {
    for (const auto& [key, plan] : part.plans) visit(part, plan);
  }
  glFrontFace(GL_CCW);
}

void SurfacePass::draw_batches(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                               const char* define, double lift, Layers layers) {
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    const std::vector<Index> uses = uses_with(layers, frame, part, plan);
    if (uses.empty()) return;
    const std::span<const RunStore::Draws> all = plan.pieces.draws();
    for (auto first = all.begin(), last = first; first != all.end(); first = last) {
      const PieceKind kind = PieceKind::numbered(first->kind);
      while (last != all.end() && kind.has_program_of(PieceKind::numbered(last->kind))) ++last;
      const gl::Program& current = program(kind, fragment_shader, defines_for(frame, define, layers));
      current.use();
      current.set("layers", static_cast<int>(layers));
      // A wire is one of the target's pixels wide, so a magnified one makes up for that with more ink.
      current.set("wire_opacity", std::min(0.6 * projection.magnification, 1.0));
      if (kind.is_cut) part.trims.apply(current);
      for (const Index use : uses) {
        place(current, frame, projection, part, use, lift);
        for (const RunStore::Draws& draws : std::span(first, last)) {
          part.subpatches.bind_page(PieceKind::numbered(draws.kind).page);
          plan.pieces.draw(draws, 0, draws.firsts.size());
        }
      }
    }
  });
}

void SurfacePass::draw_skirts(const Frame& frame, const Projection& projection, Layers layers) {
  const ModeInfo& mode = info(frame.shading.mode);
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    const std::vector<Index> uses = uses_with(layers, frame, part, plan);
    if (uses.empty()) return;
    for (const RunStore::Draws& draws : plan.coedges.draws()) {
      const auto [page, is_bicubic, has_lines] = CoedgeStore::Kind::numbered(draws.kind);
      std::vector<std::string> defines = defines_for(frame, mode.define, layers);
      defines.emplace_back("SKIRT");
      if (is_bicubic && frame.shading.mode >= ShadingMode::zebra) defines.emplace_back("BICUBIC");
      const gl::Program& current = program({"skirt.vert"}, mode.fragment_shader, defines);
      current.use();
      current.set("layers", static_cast<int>(layers));
      part.subpatches.bind_page(page);
      for (const Index use : uses) {
        plan.coedges.apply(current, place(current, frame, projection, part, use), part.subpatches.space());
        plan.coedges.draw(draws);
      }
    }
  });
}

void SurfacePass::draw_face_edges(const Frame& frame, const Projection& projection, double width) {
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    if (plan.coedges.draws().empty() || !frame.model->placed(plan.uses[0]).part.has_faces()) return;
    const gl::Program& current = program({"edge.vert"}, "sketch.frag", defines_for(frame, ""));
    current.use();
    current.set("half_viewport", (projection.tile.max - projection.tile.min) / 2.0);
    current.set("radius", width / 2);
    current.set("line_ink", Vec4(shares_of(edge_color), 1));
    current.set("magnification", 1.0 * projection.magnification);
    const OverlayState state;
    for (const Index use : plan.uses) {
      const double opacity = edge_opacity(frame, use);
      if (opacity == 0) continue;
      current.set("opacity", opacity);
      const Frame within = place(current, frame, projection, part, use, line_lift * frame.line_scale);
      plan.coedges.apply(current, within, part.subpatches.space());
      for (const RunStore::Draws& draws : plan.coedges.draws()) {
        if (CoedgeStore::Kind::numbered(draws.kind).has_lines) plan.coedges.draw(draws);
      }
    }
  });
}

bool SurfacePass::has_see_through(const Frame& frame) const {
  bool found = false;
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    found = found || !uses_with(Layers::see_through, frame, part, plan).empty();
  });
  return found;
}

void SurfacePass::draw(const Frame& frame, const Projection& projection, Layers layers, bool with_skirts) {
  const ModeInfo& mode = info(frame.shading.mode);
  draw_batches(frame, projection, mode.fragment_shader, mode.define, 0, layers);
  if (with_skirts) draw_skirts(frame, projection, layers);
}

void SurfacePass::draw_wires(const Frame& frame, const Projection& projection) {
  if (frame.shading.mode != ShadingMode::wireframe) return;
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_BLEND);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, frame.has_outline() ? GL_FALSE : GL_TRUE);  // alpha marks the selection
  draw_batches(frame, projection, "surface.frag", "WIRE", 2, Layers::all);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glDisable(GL_BLEND);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void SurfacePass::capture_use(const Frame& frame, const Projection& projection, const PartStore& part,
                              const UsePlan& plan, Index use, const TriangleVisitor& visit) {
  const PatchAdjacency& adjacency = frame.model->placed(use).part.adjacency();
  const Mat4& placement = frame.model->placed(use).use.placement;
  std::vector<CapturedVertex> vertices;
  const auto capture_run = [&](const RunStore::Draws& draws, std::size_t run) {
    vertices.resize(3 * PieceStore::triangles_in(draws, run) +
                    96);  // with room to notice a driver that draws more than was planned
    const std::size_t count = gl::capture(GL_TRIANGLES, std::span(vertices), [&] { plan.pieces.draw(draws, run, 1); });
    for (std::size_t first = 0; first < 3 * count; first += 3) {
      const Index subpatch = vertices[first].subpatch;
      std::array<DrawnVertex, 3> triangle{};
      for (std::size_t k = 0; k < 3; ++k) {
        const CapturedVertex& v = vertices[first + k];
        triangle[k] = {adjacency.rect(subpatch).at({v.uv[0], v.uv[1]}),
                       moved(part.subpatches.space().to_world(v.position), placement),
                       moved_direction({v.normal[0], v.normal[1], v.normal[2]}, placement), from_texel(v.clip), use};
      }
      visit(adjacency.patch_of(subpatch), triangle);
    }
  };
  for (const RunStore::Draws& draws : plan.pieces.draws()) {
    const PieceKind kind = PieceKind::numbered(draws.kind);
    const gl::Program& current = program(kind, "", {});
    current.use();
    place(current, frame, projection, part, use);
    part.subpatches.bind_page(kind.page);
    for (std::size_t run = 0; run < draws.firsts.size(); ++run) capture_run(draws, run);
  }
}

void SurfacePass::capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit) {
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    for (const Index use : plan.uses) capture_use(frame, projection, part, plan, use, visit);
  });
}

}  // namespace patchlab
