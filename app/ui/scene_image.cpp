#include "app/ui/scene_image.h"

#include <chrono>

#include "app/actions/pictures.h"
#include "app/ui/widgets.h"
#include "patchlab/render/renderer.h"

namespace patchlab {

void SceneImage::draw(App& app) {
  const PictureSettings picture = viewport_picture(app);
  const Inputs inputs{app.model().revision(),
                      app.analysis.stamp(),
                      app.model().up(),
                      app.camera,
                      picture.size,
                      app.gap,
                      app.scale,
                      app.settings.anti_aliasing,
                      current_shading(app),
                      current_overlays(app, picture)};
  if (inputs != inputs_ || app.selection() != selection_) {
    inputs_ = inputs;
    selection_ = app.selection();
    const auto start = std::chrono::steady_clock::now();
    attempt(app, [&] {
      canvas_.bind(picture.size[0], picture.size[1], app.settings.anti_aliasing ? 4 : 1);
      with_frame(app, picture, [&](const Frame& frame) { app.stats = app.renderer->draw(frame); });
      canvas_.resolve();
    });
    glFinish();  // or the time shown would be that of queueing the work
    app.frame_milliseconds =
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  }
  // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui takes a texture's name as a pointer
  const auto texture = reinterpret_cast<ImTextureID>(std::uintptr_t{canvas_.texture()});
  ImGui::GetWindowDrawList()->AddImage(texture, im(app.viewport.min), im(app.viewport.max), {0, 1}, {1, 0});
}

}  // namespace patchlab
