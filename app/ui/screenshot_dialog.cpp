// A screenshot of any size, or the command that makes it.
#include <fmt/format.h>

#include "app/actions/pictures.h"
#include "app/ui/dialogs.h"
#include "app/ui/widgets.h"
#include "patchlab/scene/limits.h"

namespace patchlab {

void show_screenshot_dialog(const ShownScene& scene, Renderer& renderer, Files& files) {
  const auto body = [scene, &renderer, &files, picture = viewport_picture(scene)]() mutable {
    ImGui::InputInt2(field("Size").c_str(), picture.size.data());
    label_item("Size", fmt::format("In pixels, up to {} a side", max_image_side));
    for (int& side : picture.size) side = std::clamp(side, 1, max_image_side);
    const std::array<int, 2> own = viewport_picture(scene).size;
    if (button("As the view")) picture.size = own;
    if (next_button("Twice")) picture.size = {2 * own[0], 2 * own[1]};
    if (next_button("1080p")) picture.size = {1920, 1080};
    if (next_button("4K")) picture.size = {3840, 2160};
    checkbox("Transparent background", picture.transparent);
    checkbox("Control net", picture.net);
    checkbox("Grid, legend and other overlays", picture.overlays);

    if (button("Copy the render command", "A command line that draws this view of the file")) {
      ImGui::SetClipboardText(render_command_line(scene, files.storage, picture).c_str());
      const bool differs = files.editing.editor.document().modified() || files.storage.origin.name.empty();
      notify(files.editing.notices, Severity::info,
             differs ? "Copied. It draws the saved file, so save your edits first." : "Copied.");
    }
    const Reply reply = reply_buttons("Save...");
    if (reply == Reply::accept) {
      choose_file(files, {"Save the screenshot", std::filesystem::current_path() / "patchlab.png", ".png"},
                  [scene, &renderer, &files, picture](const std::filesystem::path& path) {
                    save_screenshot(scene, renderer, files, picture, path);
                  });
    }
    return reply == Reply::none;
  };
  files.dialogs.push_back({"Screenshot", body, 21});
}

}  // namespace patchlab
