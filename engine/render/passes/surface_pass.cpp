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
  if (frame.shading.checks_draft()) defines.emplace_back("DRAFT_CHECK");
  return defines;
}

// The planner's effort for a typical rational patch. A scene that it plans anew for each view takes the general
// programs.
constexpr std::size_t rational_effort = 64;

// Two faces that touch are each drawn up to five gaps from their place along the line of sight, and mostly the same
// way.
constexpr double back_depth_gaps = 6;
// In pixels. It clears a neighbouring part's face that slopes away from the line at up to 45°.
constexpr double least_edge_lift = 1.5;
// In pixels. Rasterisers round vertices to a 256th, which can part two that differ in their last digits by √2 times
// that.
constexpr double polygon_overlap = 0.008;

// Sets what placing.glsl and coedge.glsl declare of it, and returns whether the backs are left out.
bool take_stance(const gl::Program& program, const Frame& frame, const PartStore& part, const UseBatch& batch,
                 Stance stance, Layers layers) {
  if (!part.shortcuts.are_in_use()) stance = {};
  const bool hides_backs =
      frame.is_ghosted && layers == Layers::see_through ? stance.outward != 0 : stance.is_sealed && !batch.shows_backs;
  program.set("outward", 1.0 * stance.outward);
  program.set("hides_backs", hides_backs ? 1 : 0);
  program.set("back_depth", hides_backs ? 0 : back_depth_gaps * frame.gap);
  return hides_backs;
}

// Sets what close_up.glsl declares.
void set_turn(const gl::Program& program, const ModelSpace& from, const TurnedSpace& to) {
  for (int c = 0; c < 3; ++c) {
    const auto [row, remainder] = to_double_float({to.axes[c], to.point(from.origin)[c]});
    program.set(fmt::format("turn_rows[{}]", c).c_str(), from_texel(row));
    program.set(fmt::format("turn_remainders[{}]", c).c_str(), from_texel(remainder));
  }
}

// While it lives, the backs of these surfaces are left out if they cannot show.
class Culling {
 public:
  Culling(const gl::Program& program, const Frame& frame, const PartStore& part, const UseBatch& batch,
          const Stance& stance, Layers layers) {
    if (!take_stance(program, frame, part, batch, stance, layers)) return;
    glEnable(GL_CULL_FACE);
    glCullFace(stance.outward > 0 ? GL_BACK : GL_FRONT);
  }
  Culling(const Culling&) = delete;
  Culling& operator=(const Culling&) = delete;
  ~Culling() { glDisable(GL_CULL_FACE); }
};

}  // namespace

SurfacePass::SurfacePass(std::size_t page_texels, const PlanningLimits& limits)
    : page_texels_(page_texels),
      patches_for_special_programs_(limits.exact_effort / rational_effort),
      fresh_planner_(probe_tessellator(), limits) {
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

void SurfacePass::narrow_to(const Frame& frame, const Rect& tile) {
  const double margin = Splitter::margin_pixels + frame.gap;
  const Rect reach{tile.min - margin, tile.max + margin};
  for (auto& [number, part] : parts_) {
    for (auto& [key, plan] : part.plans) {
      if (plan.uses.size() > 1) continue;
      plan.pieces.narrow_to(plan.planner.clusters(), Frustum(frame_within(frame, plan.uses[0]).view, reach));
    }
  }
}

void SurfacePass::find_undercuts(const Frame& frame) {
  undercuts_.update(frame, [&](const Frame& along_pull, const Projection& projection) {
    prepare(along_pull);
    draw(along_pull, projection, Layers::all);
  });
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
  uses_.clear();
  const Programs programs =
      model.placed_patch_count() > patches_for_special_programs_ ? Programs::special : Programs::general;
  for (auto& [part, store] : parts_) store.update(frame, part, by_part[part], uses_, programs, uploader_, stats);
  uses_.upload();
  is_placed_ = model.has_faces() || !model.uses().empty();
  stats.uploaded_bytes = uploader_.take_byte_count();
  return stats;
}

// Without a fragment shader, the program captures.
const gl::Program& SurfacePass::program(std::initializer_list<const char*> files, std::string_view fragment_shader,
                                        const std::vector<std::string>& defines) {
  const std::string key =
      std::accumulate(defines.begin(), defines.end(), *files.begin() + std::string(fragment_shader));
  if (!programs_.contains(key)) {
    std::vector<gl::Stage> stages;
    for (const char* file : files) stages.push_back(gl::load_stage(file, defines));
    std::vector<const char*> captured;
    if (fragment_shader.empty()) {
      captured = {"position", "normal", "uv", "uv_remainder", "subpatch", "gl_Position"};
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
  if (is_placed_) defines.emplace_back("PLACED");
  if (kind.path <= SubpatchPath::bicubic_with_edges) defines.emplace_back("BICUBIC");
  if (kind.path != SubpatchPath::bicubic)
    defines.emplace_back(kind.path == SubpatchPath::close_up ? "CLOSE_UP" : "EDGE_TABLE");
  if (kind.has_own_trim || (kind.is_cut && !fragment_shader.empty())) defines.emplace_back("CUT");
  if (kind.is_cut && TrimStore::sample_groups() > 1)
    defines.push_back(fmt::format("SAMPLE_GROUPS {}", TrimStore::sample_groups()));
  if (kind.has_own_trim) defines.emplace_back("OWN_TRIM");
  if (kind.degrees[0] > 0) defines.push_back(fmt::format("DEGREES ivec2({}, {})", kind.degrees[0], kind.degrees[1]));
  if (!kind.is_quad) return program({"surface.vert", "surface.tesc", "surface.tese"}, fragment_shader, defines);
  defines.emplace_back("QUAD");
  return program({"surface.vert", "surface.tese"}, fragment_shader, defines);
}

void SurfacePass::set_shading(const gl::Program& program, const Frame& frame, const ModelSpace& space) const {
  const Shading& shading = frame.shading;
  const double scale = space.scale;
  program.set("silhouette", shading.mode == ShadingMode::lines ? shares_of(frame.theme.background)
                                                               : Vec3(is_dark(frame.theme.background) ? 1 : 0));
  program.set("unpainted", shares_of(default_surface_color));
  program.set("theme_paint", shares_of(frame.theme.surface));
  if (shading.section)
    program.set("section_plane", Vec4(shading.section->normal, shading.section->height(space.origin) * scale));
  if (!is_inspection(shading.mode)) return;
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

SurfacePass::Coordinates SurfacePass::place(const gl::Program& program, const Frame& frame,
                                            const Projection& projection, const PartStore& part, const UsePlan& plan,
                                            const UseBatch& batch, double lift) {
  const Index use = uses_.use_at(batch.first);
  if (use != no_index) throttle_.count_draws(static_cast<int>(batch.count));
  Coordinates own{frame_within(frame, use), part.subpatches.space(), frame.model->placed(use).use.placement};
  if (batch.is_in_camera_space) {
    const Mat4 placement = camera_placement(frame.view);
    own = {seen_as_placed(frame, placement), camera_space(frame.view), placement};
  } else if (plan.close_up) {
    const Mat4 placement = plan.close_up->placement();
    own = {seen_as_placed(own.frame, placement), plan.close_up->unturned(), own.placement * placement};
  }
  if (const ModelSpace& nets = part.subpatches.space(); plan.close_up || is_inspection(frame.shading.mode))
    set_turn(program, nets, plan.close_up.value_or(TurnedSpace{nets}));
  projection.within(own.placement).apply(program, own.space, lift);
  part.marks.apply(program, frame);
  set_shading(program, own.frame, own.space);
  if (frame.shading.checks_draft())
    undercuts_.apply(program, frame,
                     own.placement * translation(own.space.origin) * scaling(Vec3(0), Vec3(1 / own.space.scale)));
  for (int c = 0; c < 3 && frame.shading.mode == ShadingMode::normals; ++c)
    program.set(std::array{"part_x", "part_y", "part_z"}.at(c), Vec3(own.placement[c]) / scale_of(own.placement));
  glFrontFace(is_mirroring(camera_placement(own.frame.view)) != batch.is_mirrored ? GL_CW : GL_CCW);
  return own;
}

void SurfacePass::set_pixel_size(const gl::Program& program, const Coordinates& own) {
  const View& view = own.frame.view;
  program.set("pixel_at_unit_depth", (view.orthographic ? own.space.scale : 1) / view.focal);
  program.set("closest", own.space.scale * Splitter::closest_depth(*own.frame.model, view));
}

std::vector<UseBatch> SurfacePass::batches_with(Layers layers, const Frame& frame, const PartStore& part,
                                                const UsePlan& plan) const {
  std::vector<UseBatch> batches;
  std::ranges::copy_if(plan.batches, std::back_inserter(batches), [&](const UseBatch& batch) {
    return part.marks.has(layers, frame.model->placed(uses_.use_at(batch.first)).use);
  });
  return batches;
}

void SurfacePass::for_each_plan(const std::function<void(const PartStore&, const UsePlan&)>& visit) const {
  for (const auto& [number, part] : parts_) {
    for (const auto& [key, plan] : part.plans) visit(part, plan);
  }
  glFrontFace(GL_CCW);
}

void SurfacePass::draw_pieces(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                              const char* define, double lift, Layers layers) {
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    const std::vector<UseBatch> batches = batches_with(layers, frame, part, plan);
    if (batches.empty()) return;
    const auto is_drawn = [&](const RunStore::Draws& draws) { return plan.draws(PieceKind::numbered(draws.kind)); };
    const std::span<const RunStore::Draws> all = plan.pieces.draws();
    for (auto first = all.begin(), last = first; first != all.end(); first = last) {
      const PieceKind kind = PieceKind::numbered(first->kind);
      while (last != all.end() && kind.has_program_of(PieceKind::numbered(last->kind))) ++last;
      if (std::none_of(first, last, is_drawn)) continue;
      const gl::Program& current = program(kind, fragment_shader, defines_for(frame, define, layers));
      current.use();
      current.set("layers", static_cast<int>(layers));
      // A wire is one of the target's pixels wide, so a magnified one makes up for that with more ink.
      current.set("wire_opacity", std::min(0.6 * projection.magnification, 1.0));
      if (kind.is_cut) part.trims.apply(current);
      if (kind.has_own_trim) plan.pieces.bind_own_trims(current);
      for (const UseBatch& batch : batches) {
        place(current, frame, projection, part, plan, batch, lift);
        for (const RunStore::Draws& draws : std::span(first, last)) {
          if (!is_drawn(draws)) continue;
          const PieceKind own = PieceKind::numbered(draws.kind);
          const Culling culling(current, frame, part, batch, own.stance, layers);
          part.subpatches.bind_page(own.page);
          plan.pieces.draw(draws, 0, draws.firsts.size(), batch);
        }
      }
    }
  });
}

// Compiling takes up to a second, which must not fall in the middle of an orbit. Some drivers finish a program only
// when it first draws, so each draws one piece whose levels of 0 make no triangle.
void SurfacePass::compile_ahead(const Frame& frame, const Projection& projection, Layers layers) {
  const ModeInfo& mode = info(frame.shading.mode);
  std::set<std::uint32_t> seen;
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    for (const std::uint32_t number : part.programs_to_come) {
      if (plan.batches.empty() || !seen.insert(number).second) continue;
      const PieceKind kind = PieceKind::numbered(number);
      const gl::Program& current = program(kind, mode.fragment_shader, defines_for(frame, mode.define, layers));
      if (!tried_programs_.insert(current.name()).second) continue;
      current.use();
      if (kind.is_cut) part.trims.apply(current);
      place(current, frame, projection, part, plan, plan.batches[0]);
      part.subpatches.bind_page(0);
      draw_no_piece(no_pieces_, plan.batches[0].only(0));
    }
  });
}

void SurfacePass::draw_polygons(const Frame& frame, const Projection& projection, Layers layers) {
  const ModeInfo& mode = info(frame.shading.mode);
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    if (plan.polygons.store == nullptr) return;
    const std::vector<UseBatch> batches = batches_with(layers, frame, part, plan);
    if (batches.empty()) return;
    const gl::Program& current =
        program({"polygon.vert"}, mode.fragment_shader, defines_for(frame, mode.define, layers));
    current.use();
    current.set("layers", static_cast<int>(layers));
    current.set("overlap", plan.polygons.meet_the_patches ? polygon_overlap : 0);
    for (const UseBatch& batch : batches) {
      set_pixel_size(current, place(current, frame, projection, part, plan, batch));
      for (const PolygonStore::Run& run : plan.polygons.store->runs()) {
        const Culling culling(current, frame, part, batch, run.stance, layers);
        plan.polygons.store->draw(run, batch);
      }
    }
  });
}

void SurfacePass::draw_skirts(const Frame& frame, const Projection& projection, Layers layers) {
  const ModeInfo& mode = info(frame.shading.mode);
  // In these modes the two faces at an edge differ by more than their normals.
  const bool shares_skirts = !is_inspection(frame.shading.mode) && frame.shading.mode != ShadingMode::patches;
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    const std::vector<UseBatch> batches = batches_with(layers, frame, part, plan);
    if (batches.empty()) return;
    for (const RunStore::Draws& draws : plan.coedges.draws()) {
      const CoedgeStore::Kind kind = CoedgeStore::Kind::numbered(draws.kind);
      if (!plan.has_skirts(kind) || (kind.is_spare && shares_skirts)) continue;
      std::vector<std::string> defines = defines_for(frame, mode.define, layers);
      defines.emplace_back("SKIRT");
      if (kind.is_bicubic && is_inspection(frame.shading.mode)) defines.emplace_back("BICUBIC");
      const gl::Program& current = program({"skirt.vert"}, mode.fragment_shader, defines);
      current.use();
      current.set("layers", static_cast<int>(layers));
      current.set("shares_skirts", shares_skirts ? 1 : 0);
      current.set("has_fitted_polygons", plan.polygons.meet_the_patches ? 1 : 0);
      part.subpatches.bind_page(kind.page);
      for (const UseBatch& batch : batches) {
        set_pixel_size(current, place(current, frame, projection, part, plan, batch));
        plan.coedges.apply(current, frame.gap);
        take_stance(current, frame, part, batch, kind.stance, Layers::all);
        plan.coedges.draw(draws, batch);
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
    current.set("lifts", frame.line_scale * Vec2(least_edge_lift, line_lift));
    current.set("line_ink", shares_of(edge_color));
    current.set("opacity", 1.0);
    current.set("magnification", 1.0 * projection.magnification);
    const OverlayState state;
    for (const UseBatch& batch : plan.batches) {
      if (!batch.has_edges) continue;
      place(current, frame, projection, part, plan, batch);
      plan.coedges.apply(current, frame.gap);
      for (const RunStore::Draws& draws : plan.coedges.draws()) {
        const CoedgeStore::Kind kind = CoedgeStore::Kind::numbered(draws.kind);
        if (!kind.has_lines) continue;
        take_stance(current, frame, part, batch, kind.stance, Layers::all);
        plan.coedges.draw(draws, batch);
      }
    }
  });
}

bool SurfacePass::has_see_through(const Frame& frame) const {
  bool found = false;
  for_each_plan([&](const PartStore& part, const UsePlan& plan) {
    found = found || !batches_with(Layers::see_through, frame, part, plan).empty();
  });
  return found;
}

void SurfacePass::draw(const Frame& frame, const Projection& projection, Layers layers, bool with_skirts) {
  const ModeInfo& mode = info(frame.shading.mode);
  if (frame.lifetime == Lifetime::lasting) compile_ahead(frame, projection, layers);
  draw_polygons(frame, projection, layers);
  draw_pieces(frame, projection, mode.fragment_shader, mode.define, 0, layers);
  if (with_skirts) draw_skirts(frame, projection, layers);
}

void SurfacePass::draw_wires(const Frame& frame, const Projection& projection) {
  if (frame.shading.mode != ShadingMode::wireframe) return;
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_BLEND);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, frame.has_outline() ? GL_FALSE : GL_TRUE);  // alpha marks the selection
  draw_pieces(frame, projection, "surface.frag", "WIRE", 2, Layers::all);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glDisable(GL_BLEND);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

}  // namespace patchlab
