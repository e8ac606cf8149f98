#include "patchlab/render/passes/surface_pass.h"

#include <numeric>

#include "patchlab/render/passes/tessellator_probe.h"

namespace patchlab {
namespace {

// Mesa's tessellator numbers a draw's vertices in 16 bits. Short draws also bound the memory of a capture.
constexpr std::size_t most_vertices_in_batch = 15'000;

Color surface_color(const Frame& frame, Index patch) {
  const Model& model = *frame.model;
  const Color own = frame.shading.mode == ShadingMode::patches
                        ? palette_color(patch)
                        : legible(model, model.color_of(patch).value_or(default_surface_color), false);
  if (frame.highlighted == nullptr || !(*frame.highlighted)[model.object_of(patch)]) return own;
  const auto tinted = [](int channel, int towards) {
    return static_cast<std::uint8_t>((3 * channel + 2 * towards) / 5);
  };
  return {tinted(own.red, 110), tinted(own.green, 170), tinted(own.blue, 255)};
}

std::uint32_t flags_of(const Frame& frame, Index patch, const SwatchRecord& record) {
  return pack_bytes(record.sides, record.degree_u, record.degree_v,
                    frame.flipped != nullptr && (*frame.flipped)[patch] ? 1 : 0);
}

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
  std::uint32_t swatch;
  Texel clip;
};

}  // namespace

SurfacePass::SurfacePass(std::size_t page_texels) : store_(page_texels), planner_(probe_tessellator()) {
  std::vector<std::uint32_t> colors;
  for (int i = -256; i <= 256; ++i) colors.push_back(pack_color(map_color(i / 256.0)));
  glBindTexture(GL_TEXTURE_1D, color_map_.name());
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, static_cast<GLsizei>(colors.size()), 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV,
               colors.data());
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

void SurfacePass::make_batches(const Frame& frame, const Plan& plan, std::span<PackedPiece> packed) {
  // A counting sort by page and shader.
  const auto group_of = [&](const Piece& piece) {
    const SwatchRecord& record = store_.records()[piece.swatch];
    return 2 * (swatch_path_count * record.page + static_cast<std::size_t>(record.path)) + (piece.is_cut ? 1 : 0);
  };
  std::vector<std::size_t> next(2 * swatch_path_count * store_.page_count() + 1, 0);
  for (const Piece& piece : plan.pieces) ++next[group_of(piece) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());

  batches_.clear();
  // For each group, the batch that is being filled and its vertices.
  std::vector<std::pair<std::size_t, std::size_t>> open(next.size(), {0, most_vertices_in_batch});
  for (const Piece& piece : plan.pieces) {
    const SwatchRecord& record = store_.records()[piece.swatch];
    const Index patch = frame.model->quilt().patch_of(piece.swatch);

    const std::size_t group = group_of(piece);
    auto& [batch, vertices] = open[group];
    const std::size_t most_vertices = piece.triangles() + 2;
    if (vertices + most_vertices > most_vertices_in_batch) {
      open[group] = {batches_.size(), 0};
      batches_.push_back({next[group], 0, 0, record.page, record.path, piece.is_cut});
    }
    vertices += most_vertices;
    ++batches_[batch].count;
    batches_[batch].triangles += piece.triangles();
    packed[next[group]++] =
        pack(piece, record.first_texel, flags_of(frame, patch, record), pack_color(surface_color(frame, patch)));
  }
  std::sort(batches_.begin(), batches_.end(), [](const Batch& a, const Batch& b) {
    return std::tie(a.is_cut, a.path, a.first) < std::tie(b.is_cut, b.path, b.first);
  });
}

// Ribbons are grouped by page, and by whether their swatch is stored as a bicubic net.
GapLimit SurfacePass::make_ribbons(const Frame& frame) {
  const Quilt& quilt = frame.model->quilt();
  ribbons_.start(2 * store_.page_count());
  const GapLimit limit = plan_ribbons(*frame.model, frame.view, frame.gap, [&](Ribbon ribbon) {
    const Vec2 middle = (ribbon.uvs[0] + ribbon.uvs[1]) / 2.0;
    Index swatch = ribbon.patch;
    while (quilt.next_swatch_of_patch(swatch) != no_index &&
           middle != glm::clamp(middle, quilt.rect(swatch).min, quilt.rect(swatch).max))
      swatch = quilt.next_swatch_of_patch(swatch);
    for (Vec2& uv : ribbon.uvs) uv = quilt.rect(swatch).local(uv);
    const SwatchRecord& record = store_.records()[swatch];
    ribbons_.add(
        2UL * record.page + (record.path == SwatchPath::general ? 0 : 1), ribbon, space(),
        {record.first_texel, flags_of(frame, ribbon.patch, record), pack_color(surface_color(frame, ribbon.patch))});
  });
  ribbons_.upload();
  return limit;
}

FrameStats SurfacePass::prepare(const Frame& frame, DepthRange& depths) {
  FrameStats stats;
  stats.uploaded_swatches = store_.update(*frame.model, frame.view, frame.gap);
  trims_.update(*frame.model);
  const Plan& plan = planner_.plan(*frame.model, store_.records(), store_.space(), frame.view, frame.gap);
  batches_.clear();  // for a plan with nothing to write
  stream_.write(plan.pieces.size(), [&](std::span<PackedPiece> packed) { make_batches(frame, plan, packed); });
  depths.add(plan.depths);
  stats.pieces = plan.pieces.size();
  stats.limit = std::max(plan.limit, make_ribbons(frame));
  for (const Batch& batch : batches_) stats.triangles += batch.triangles;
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
      captured = {"position", "normal", "uv", "swatch", "gl_Position"};
    } else {
      stages.push_back(gl::load_stage(fragment_shader, defines));
    }
    programs_.emplace(key, gl::Program(stages, captured));
  }
  return programs_.at(key);
}

const gl::Program& SurfacePass::program(const Batch& batch, std::string_view fragment_shader,
                                        std::vector<std::string> defines) {
  if (batch.path != SwatchPath::general) defines.emplace_back("BICUBIC");
  if (batch.path != SwatchPath::bicubic) defines.emplace_back("EDGE_TABLE");
  if (batch.is_cut && !fragment_shader.empty()) defines.emplace_back("CUT");
  return program({"surface.vert", "surface.tesc", "surface.tese"}, fragment_shader, defines);
}

void SurfacePass::set_shading(const gl::Program& program, const Frame& frame) const {
  const Shading& shading = frame.shading;
  const double scale = space().scale;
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
  program.set("color_map", 1);
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_1D, color_map_.name());
}

void SurfacePass::draw_batches(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                               const char* define, double lift) {
  const Batch* previous = nullptr;
  for (const Batch& batch : batches_) {
    const bool is_new_program = previous == nullptr || previous->path != batch.path || previous->is_cut != batch.is_cut;
    if (is_new_program) {
      const gl::Program& current = program(batch, fragment_shader, defines_for(frame, define));
      current.use();
      projection.apply(current, space(), lift);
      set_shading(current, frame);
      if (batch.is_cut) trims_.apply(current);
    }
    if (is_new_program || previous->page != batch.page) store_.bind_page(batch.page);
    stream_.draw(batch.first, batch.count);
    previous = &batch;
  }
}

void SurfacePass::draw_ribbons(const Frame& frame, const Projection& projection) {
  const ModeInfo& mode = info(frame.shading.mode);
  for (std::size_t group = 0; group < ribbons_.group_count(); ++group) {
    if (!ribbons_.has_ribbons(group)) continue;
    std::vector<std::string> defines = defines_for(frame, mode.define);
    defines.emplace_back("RIBBON");
    if (group % 2 == 1 && frame.shading.mode >= ShadingMode::zebra) defines.emplace_back("BICUBIC");
    const gl::Program& current = program({"ribbon.vert"}, mode.fragment_shader, defines);
    current.use();
    projection.apply(current, space());
    set_shading(current, frame);
    store_.bind_page(group / 2);
    ribbons_.draw(group);
  }
}

void SurfacePass::draw(const Frame& frame, const Projection& projection) {
  const ModeInfo& mode = info(frame.shading.mode);
  draw_batches(frame, projection, mode.fragment_shader, mode.define, 0);
  draw_ribbons(frame, projection);
  if (frame.shading.mode != ShadingMode::wireframe) return;
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_BLEND);
  draw_batches(frame, projection, "surface.frag", "WIRE", 2);
  glDisable(GL_BLEND);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void SurfacePass::capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit) {
  const Quilt& quilt = frame.model->quilt();
  std::vector<CapturedVertex> vertices;
  for (const Batch& batch : batches_) {
    const gl::Program& current = program(batch, "", {});
    current.use();
    projection.apply(current, space());
    store_.bind_page(batch.page);
    vertices.resize(3 * batch.triangles + 96);  // with room to notice a driver that draws more than was planned
    const std::size_t count =
        gl::capture(GL_TRIANGLES, std::span(vertices), [&] { stream_.draw(batch.first, batch.count); });
    for (std::size_t first = 0; first < 3 * count; first += 3) {
      const Index swatch = vertices[first].swatch;
      std::array<DrawnVertex, 3> triangle{};
      for (std::size_t k = 0; k < 3; ++k) {
        const CapturedVertex& v = vertices[first + k];
        triangle[k] = {quilt.rect(swatch).at({v.uv[0], v.uv[1]}),
                       space().to_world(v.position),
                       {v.normal[0], v.normal[1], v.normal[2]},
                       from_texel(v.clip)};
      }
      visit(quilt.patch_of(swatch), triangle);
    }
  }
}

}  // namespace patchlab
