// Draws a picture or an animation without a display.
#include <fmt/format.h>

#include <future>

#include "app/cli/viewing.h"
#include "app/figures/dimensions.h"
#include "app/figures/film.h"
#include "app/io/input.h"
#include "app/lessons/lesson_files.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/files.h"
#include "patchlab/io/samples.h"
#include "patchlab/io/text.h"
#include "patchlab/model/framing.h"
#include "patchlab/model/inside_views.h"
#include "patchlab/model/numbering.h"
#include "patchlab/model/topology/topology.h"
#include "patchlab/platform/program.h"
#include "patchlab/render/renderer.h"

namespace patchlab {
namespace {

constexpr double plain_line_height = 720;  // of a picture whose lines and text have their plain size

// By its name, which is enough for a guess.
bool looks_like_cad(const std::string& name) {
  const std::string lower = lower_case(name);
  return std::ranges::any_of(std::array{".step", ".stp", ".stpz", ".iges", ".igs", ".gz", ".zip"},
                             [&](const char* extension) { return lower.ends_with(extension); });
}

// Starts OpenGL while the file is being read. A fault in the file is the one to report, so it is collected first.
class Studio {
 public:
  Studio(const InputOptions& input, const ViewOptions& view, const PictureOptions& picture) {
    std::future<Model> opening = std::async(std::launch::async, [&] {
      Model model = open_model(input, view, picture.output, &format_);
      find_topology_of_faces(model);
      return model;
    });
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

  Model& model() { return model_; }
  const std::string& format() const { return format_; }
  Renderer& renderer() { return renderer_.value(); }

 private:
  // With a sample that takes the shaders of a CAD file, from so far that it has few pixels.
  void rehearse(const ViewOptions& view, const PictureOptions& picture) {
    const Model sample(load_sample("flange").scene);
    const Camera camera = opening_camera(sample, 1);
    Figure figure{&sample, zoomed(camera, camera.target, 20), view.size};
    figure.shading.mode = picture.mode.value_or(ShadingMode::shaded);
    figure.overlays.face_edges = true;
    figure.shadows = picture.shadows;
    figure.transparent = true;  // which skips the ground's shadow, since finding it would take a core from the reader
    with_frame(figure, [&](const Frame& frame) { renderer().warm_up(frame, picture.samples); });
  }

  Model model_;
  std::string format_;
  std::optional<gl::WindowlessContext> context_;
  std::optional<Renderer> renderer_;
};

// With its control where the options put it.
std::optional<Lesson> lesson_in(Studio& studio, const InputOptions& input, const PictureOptions& picture) {
  if (studio.format() != lesson_format) {
    if (picture.control) throw UsageError("--control is for a lesson");
    return std::nullopt;
  }
  Lesson lesson = open_lesson(input.file);
  if (const LessonControl& control = lesson.control; picture.control) {
    if (*picture.control < control.from || *picture.control > control.to)
      throw UsageError(fmt::format("--control: this lesson's runs from {:g} to {:g}", control.from, control.to));
    studio.model() = played(lesson, std::move(studio.model()), *picture.control);
  }
  return lesson;
}

Numbering::Place place_in(const Model& model, const Numbering::Place& named, const std::string& file) {
  const Numbering numbering(model);
  require_object(numbering.scene_count(), named.object, file);
  return numbering.in_model(named);
}

void set_overlays(Figure& figure, const std::optional<Lesson>& lesson, const InputOptions& input,
                  const PictureOptions& picture) {
  const Model& model = *figure.model;
  Overlays& overlays = figure.overlays =
      lesson ? lesson->overlays : Overlays{.grid = true, .legend = true, .face_edges = true};
  std::optional<Construction>& construction = overlays.construction;
  const auto move_to = [&](const Numbering::Place& place) {
    construction->object = place.object;
    construction->at = place.at;
    figure.within = place.use;
  };
  if (construction) move_to(Numbering(model).in_scene({construction->object, construction->at}));
  if (picture.motion == Motion::construction && !construction) construction.emplace();
  overlays.caps = true;
  if (picture.transparent) overlays.grid = overlays.legend = false;
  if (picture.is_cropped || picture.mode == ShadingMode::lines) overlays.grid = false;
  for (const auto& change : picture.overlays) change(overlays);
  if (construction) move_to(place_in(model, {construction->object, construction->at}, input.file));
  if (overlays.grid || (picture.shadows && !picture.transparent)) overlays.ground = ground_height(model);
  figure.nets = visible_objects(model.placed(figure.within).part);
}

void choose_saved_view(Figure& figure, const std::string& name, const std::string& file) {
  const std::shared_ptr<const Pmi>& pmi = figure.model->content().markup.pmi;
  std::string names;
  for (Index k = 0; pmi && k < pmi->views.size() && figure.overlays.saved_view == no_index; ++k) {
    if (pmi->views[k].name == name) figure.overlays.saved_view = k;
    names += fmt::format("{}'{}'", k > 0 ? ", " : "try ", pmi->views[k].name);
  }
  if (figure.overlays.saved_view == no_index)
    throw Error(fmt::format("{}: there is no saved view '{}': {}", file, name, names.empty() ? "it has none" : names));
  figure.overlays.pmi = true;
}

std::vector<Dimension> saved_dimensions(const Model& model, const Model& drawn, const std::string& file) {
  std::vector<std::optional<Measured>> results;
  for (const Measurement& measurement : model.content().markup.measurements) {
    if (!results.emplace_back(measure_picks(model, measurement.picks, up_vector(model.up()))))
      print_warnings(
          {fmt::format("{}: measurement {} is not drawn, since what it measured has moved", file, results.size() - 1)});
  }
  return dimensions_of(model, results, drawn, {model.content().unit, model.content().markup.shown_unit});
}

Composition composition_for(const Figure& figure, const std::optional<Lesson>& lesson, const PictureOptions& picture) {
  const Model& model = *figure.model;
  Composition composition;
  if (lesson) composition = {lesson->direction, lesson->reach};
  if (!lesson && figure.overlays.labels) {
    composition.points = outline_points(model);
    for (const PointRef point : points_of(model, shown_nets(model, {})))
      composition.points.push_back(handle_position(model, point));
  }
  if (const Index view = figure.overlays.saved_view; figure.overlays.pmi) {
    composition.points = annotation_points(model, view);
    std::ranges::copy(outline_points(model), std::back_inserter(composition.points));
    if (view != no_index) composition.direction = model.content().markup.pmi->views[view].camera;
  }
  if (picture.motion == Motion::turntable) {
    // It turns about the middle of the picture, whatever else is there.
    composition.points =
        swept_by_turntable(composition.points.empty() ? outline_points(model) : composition.points, model.up());
  } else {
    composition.room = room_beside_plots({figure.size[0], figure.size[1]}, figure.line_scale, figure.overlays);
  }
  return composition;
}

void write_film(Renderer& renderer, const Figure& figure, Animation animation, const InputOptions& input,
                const PictureOptions& picture) {
  constexpr int reports = 10;  // where each needs a line of its own
  if (animation.pair) {
    for (Index& object : *animation.pair) {
      const Numbering::Place place = place_in(*figure.model, {object, Vec2(0.5)}, input.file);
      if (place.use != no_index)
        throw Error(fmt::format("{}: object {} is in a part, and cannot be morphed", input.file, object));
      object = place.object;
    }
  }
  std::optional<Film> film;
  try {
    film.emplace(figure, animation, picture.seam_tolerances, picture.output);
  } catch (const Error& error) {
    throw Error(input.file + ": " + error.what());
  }
  platform::catch_stop_requests();
  const bool rewrites_line = platform::errors_go_to_a_terminal();
  while (!film->is_done()) {
    if (platform::is_asked_to_stop())
      throw Error((rewrites_line ? "\n" : "") + picture.output + ": cancelled. " + film->what_is_left());
    const int before = film->frames_done();
    film->step(renderer);
    const int done = film->frames_done();
    if (rewrites_line || done * reports / film->frames() > before * reports / film->frames())
      fmt::print(stderr, "frame {} of {}{}", done, film->frames(), rewrites_line && !film->is_done() ? '\r' : '\n');
  }
}

}  // namespace

ExitStatus render_command(const InputOptions& input, const ViewOptions& view, const PictureOptions& picture) {
  const FigureFormat format = figure_format(picture.output);
  if (picture.motion && format != FigureFormat::gif && !numbered_file(picture.output, 0))
    throw UsageError("an animation is written to OUT.gif, or to numbered pictures such as frame-%03d.png");
  if (const std::string extension = lower_case(std::filesystem::path(picture.output).extension().string());
      format == FigureFormat::png && !extension.empty() && extension != ".png")
    print_warnings({picture.output + ": this is written as a PNG. The other formats are .svg, .dxf and .gif"});
  if (format == FigureFormat::dxf && view.orthographic == false)
    throw UsageError("a DXF drawing is orthographic, so it cannot take --perspective");
  Studio studio(input, view, picture);
  const std::optional<Lesson> lesson = lesson_in(studio, input, picture);
  const bool plays_lesson = lesson && format == FigureFormat::gif && !picture.control;
  const std::optional<Motion> motion = !picture.motion && plays_lesson ? Motion::slider : picture.motion;
  if (picture.frames && !motion) throw UsageError("--frames requires --animate");
  const Color usual_background = picture.mode == ShadingMode::lines ? light_background : dark_background;
  Model model = exploded(studio.model(), picture.explode);
  if (picture.opacity < 1) model = see_through(std::move(model), picture.opacity);
  if (picture.explode > 0 && model.uses().empty())
    print_warnings({input.file + ": it is no assembly, so there is nothing to explode"});
  Figure figure{.model = &model,
                .size = view.size,
                .gap = view.gap.value_or(lesson ? lesson->gap : default_gap),
                .shading = picture.shading,
                .theme = theme_on(picture.background.value_or(picture.theme_background.value_or(usual_background))),
                .transparent = picture.transparent,
                .shadows = picture.shadows,
                .line_scale = picture.line_scale.value_or(
                    std::max(1.0, std::min(view.size[0], view.size[1]) / plain_line_height)),
                .samples = picture.samples,
                .has_all_nets = true,
                .is_cropped = picture.is_cropped};
  if (lesson) figure.theme = theme_for_lesson(figure.theme);
  set_overlays(figure, lesson, input, picture);
  figure.shading.mode = picture.mode.value_or(lesson ? lesson->mode : ShadingMode::shaded);
  figure.shading.least_draft =
      picture.least_draft.value_or(picture.shading.range > 0 || lesson ? 0 : usual_least_draft);
  figure.is_ghosted = picture.opacity <= ghost_opacity;
  if (picture.saved_view) choose_saved_view(figure, *picture.saved_view, input.file);
  if (figure.overlays.pmi && !model.content().markup.pmi) print_warnings({input.file + ": it draws no annotations"});
  if (picture.dimensions) figure.dimensions = saved_dimensions(studio.model(), model, input.file);
  figure.camera = camera_for(model, view, composition_for(figure, lesson, picture));
  if (figure.overlays.net && figure.nets.size() > most_drawn_nets) {
    print_warnings({fmt::format("--net draws the nets of the first {} objects only", most_drawn_nets)});
    figure.nets.resize(most_drawn_nets);
  }
  if (format == FigureFormat::dxf &&
      (figure.overlays.net || figure.overlays.labels || figure.overlays.pmi || !figure.dimensions.empty()))
    print_warnings({picture.output + ": nets, labels and dimensions are left out of a DXF drawing. An SVG has them"});
  const FigureFindings findings(figure, picture.seam_tolerances);
  if (motion) {
    write_film(studio.renderer(), figure,
               {*motion, picture.frames.value_or(default_frames), picture.morph,
                lesson ? std::make_shared<const Lesson>(*lesson) : nullptr},
               input, picture);
  } else {
    write_atomically(picture.output, encode_figure(studio.renderer(), figure, format));
  }
  warn_of_limit(studio.renderer().stats().limit);
  return exit_done;
}

}  // namespace patchlab
