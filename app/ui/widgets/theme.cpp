#include "app/ui/widgets/theme.h"

#include <imgui.h>

#include <initializer_list>

namespace patchlab {
namespace {

void set_colors(ImGuiStyle& style) {
  const auto set = [&](std::initializer_list<ImGuiCol> roles, int red, int green, int blue, int alpha = 255) {
    for (const ImGuiCol role : roles) style.Colors[role] = ImColor(red, green, blue, alpha);
  };
  set({ImGuiCol_Text}, 226, 230, 236);
  set({ImGuiCol_TextDisabled}, 142, 150, 163);
  set({ImGuiCol_WindowBg, ImGuiCol_MenuBarBg, ImGuiCol_Tab, ImGuiCol_ScrollbarBg}, 27, 30, 36);
  set({ImGuiCol_PopupBg, ImGuiCol_TableHeaderBg}, 34, 38, 46);
  set({ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderLight, ImGuiCol_TableBorderStrong}, 58, 64, 76);
  set({ImGuiCol_FrameBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive}, 45, 50, 60);
  set({ImGuiCol_Button, ImGuiCol_ScrollbarGrab}, 56, 62, 75);
  set({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered,
       ImGuiCol_TabHovered},
      68, 78, 97);
  set({ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive, ImGuiCol_TabActive}, 52, 98, 168);
  set({ImGuiCol_CheckMark}, 108, 168, 255);
  set({ImGuiCol_SliderGrab, ImGuiCol_PlotHistogram}, 48, 84, 140);  // dark enough for the digits over it
  set({ImGuiCol_ModalWindowDimBg}, 0, 0, 0, 60);
}

}  // namespace

void apply_theme(double scale) {
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  set_colors(style);
  style.WindowPadding = {10, 8};
  style.FramePadding = {7, 4};
  style.ItemSpacing = {6, 5};
  style.CellPadding = {2, 1};
  style.ScrollbarSize = 11;
  style.WindowBorderSize = 0;
  style.WindowMinSize = {8, 8};
  style.FrameRounding = style.GrabRounding = style.TabRounding = style.PopupRounding = 4;
  style.ScaleAllSizes(static_cast<float>(scale));
}

}  // namespace patchlab
