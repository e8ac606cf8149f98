#include "app/ui/scene_image.h"

#include <chrono>

#include "app/actions/pictures.h"
#include "app/ui/widgets.h"
#include "patchlab/render/renderer.h"

namespace patchlab {

void SceneImage::draw(const ShownScene& scene, Renderer& renderer, Display& display, Notices& notices) {
  const PictureSettings picture = viewport_picture(scene);
  const Inputs inputs{scene.model().revision(),
                      scene.analysis.stamp(),
                      scene.model().up(),
                      scene.viewing.camera,
                      picture.size,
                      scene.display.gap,
                      scene.viewing.scale,
                      scene.settings.anti_aliasing,
                      current_shading(scene),
                      current_overlays(scene, picture),
                      scene.editing.editor.placement()};
  if (inputs != inputs_ || scene.selection() != selection_) {
    inputs_ = inputs;
    selection_ = scene.selection();
    const auto start = std::chrono::steady_clock::now();
    timer_.start();
    attempt(notices, [&] {
      canvas_.bind(picture.size[0], picture.size[1], scene.settings.anti_aliasing ? 4 : 1);
      with_frame(scene, picture, [&](Frame frame) {
        frame.lifetime = Lifetime::lasting;
        display.stats = renderer.draw(frame);
      });
      canvas_.resolve();
    });
    gl::Timer::stop();
    display.cpu_milliseconds =
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  }
  for (const double milliseconds : timer_.collect(gl::frames_in_flight)) display.gpu_milliseconds = milliseconds;
  display.animating = display.animating || timer_.is_running();  // to show the last frame's time once it is known
  // NOLINTNEXTLINE(performance-no-int-to-ptr): before 1.91.4, ImGui takes a texture's name as a pointer
  const auto texture = (ImTextureID)std::uintptr_t{canvas_.texture()};
  ImGui::GetWindowDrawList()->AddImage(texture, im(scene.viewing.viewport.min), im(scene.viewing.viewport.max), {0, 1},
                                       {1, 0});
}

}  // namespace patchlab
