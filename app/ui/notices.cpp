// Messages over the bottom of the viewport, each on a card with a stripe for its severity.
#include "app/ui/bars.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/io/text.h"

namespace patchlab {
namespace {

// Returns whether it was closed. It is measured here: ImGui would fit a window to its text only a frame later.
bool draw_card(const Notice& notice, int number, const Rect& viewport, double& bottom, bool& shows_open_edges) {
  constexpr std::array colors{accent_color, warning_color, error_color};
  const bool lasts = notice.expires == infinity;
  const Vec2 padding(em(0.9), em(0.5));
  const double closer = lasts ? em(1.7) : 0;
  const double room = viewport.max.x - viewport.min.x - em(1) - 2 * padding.x - closer;
  const auto wrap = static_cast<float>(std::clamp<double>(room, em(4), em(34)));
  const Vec2 words = vec(ImGui::CalcTextSize(as_utf8(notice.text).c_str(), nullptr, false, wrap));
  const Vec2 size =
      words + 2.0 * padding + Vec2(closer, notice.offers_open_edges ? ImGui::GetFrameHeightWithSpacing() : 0);
  const Vec2 corner = glm::round(Vec2((viewport.min.x + viewport.max.x - size.x) / 2, bottom - size.y));
  bottom = corner.y - em(0.35);

  ImGui::SetNextWindowPos(im(corner));
  ImGui::SetNextWindowSize(im(size));
  ImGui::PushStyleColor(ImGuiCol_WindowBg, ImGui::GetColorU32(ImGuiCol_FrameBg));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.35));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  ImGui::Begin(("notice " + std::to_string(number)).c_str(), nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoScrollWithMouse | (lasts ? 0 : ImGuiWindowFlags_NoInputs));
  ImGui::PopStyleVar(2);
  ImGui::GetWindowDrawList()->AddRectFilled(im(corner), im(corner + Vec2(em(0.35), size.y)),
                                            im(colors.at(static_cast<std::size_t>(notice.severity))), em(0.35),
                                            ImDrawFlags_RoundCornersLeft);
  ImGui::SetCursorPos(im(padding));
  ImGui::PushTextWrapPos(static_cast<float>(padding.x) + wrap);
  text(notice.text);
  ImGui::PopTextWrapPos();
  bool closed = false;
  if (notice.offers_open_edges) {
    ImGui::SetCursorPosX(static_cast<float>(padding.x));
    ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetColorU32(ImGuiCol_Header));
    closed = button("Show the open edges");
    ImGui::PopStyleColor();
    shows_open_edges = shows_open_edges || closed;
  }
  if (lasts) {
    ImGui::SetCursorPos({static_cast<float>(size.x) - em(1.85), em(0.25)});
    ImGui::PushStyleColor(ImGuiCol_Button, 0);
    closed = ImGui::Button("×") || closed;
    ImGui::PopStyleColor();
    label_item("Dismiss", "Or press Esc");
  }
  ImGui::End();
  ImGui::PopStyleColor();
  return closed;
}

}  // namespace

void draw_notices(Notices& notices, const Rect& viewport, bool& shows_open_edges) {
  double bottom = viewport.max.y - em(0.6);
  int number = 0;
  if (notices.about_edit) draw_card(*notices.about_edit, number++, viewport, bottom, shows_open_edges);
  std::erase_if(notices.list,
                [&](const Notice& notice) { return draw_card(notice, number++, viewport, bottom, shows_open_edges); });
}

}  // namespace patchlab
