#include "app/window/imgui_link.h"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_opengl3.h>

#include "app/ui/widgets/theme.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/io/text.h"

namespace patchlab {
namespace {

constexpr double text_pixels = 16;               // at a scale of 1
constexpr double shortest_frame_seconds = 1e-5;  // ImGui refuses a frame that took no time

// Those that its text fields and lists act on, by GLFW's numbers.
const std::map<int, ImGuiKey>& imgui_keys() {
  static const std::map<int, ImGuiKey> keys{{GLFW_KEY_TAB, ImGuiKey_Tab},
                                            {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
                                            {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
                                            {GLFW_KEY_UP, ImGuiKey_UpArrow},
                                            {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
                                            {GLFW_KEY_PAGE_UP, ImGuiKey_PageUp},
                                            {GLFW_KEY_PAGE_DOWN, ImGuiKey_PageDown},
                                            {GLFW_KEY_HOME, ImGuiKey_Home},
                                            {GLFW_KEY_END, ImGuiKey_End},
                                            {GLFW_KEY_INSERT, ImGuiKey_Insert},
                                            {GLFW_KEY_DELETE, ImGuiKey_Delete},
                                            {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
                                            {GLFW_KEY_SPACE, ImGuiKey_Space},
                                            {GLFW_KEY_ENTER, ImGuiKey_Enter},
                                            {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
                                            {'A', ImGuiKey_A},
                                            {'C', ImGuiKey_C},
                                            {'V', ImGuiKey_V},
                                            {'X', ImGuiKey_X},
                                            {'Y', ImGuiKey_Y},
                                            {'Z', ImGuiKey_Z}};
  return keys;
}

int shape_of(ImGuiMouseCursor cursor) {
  switch (cursor) {
    case ImGuiMouseCursor_TextInput: return GLFW_IBEAM_CURSOR;
    case ImGuiMouseCursor_Hand: return GLFW_HAND_CURSOR;
    case ImGuiMouseCursor_ResizeNS: return GLFW_VRESIZE_CURSOR;
    case ImGuiMouseCursor_ResizeEW: return GLFW_HRESIZE_CURSOR;
    default: return GLFW_ARROW_CURSOR;
  }
}

void join_clipboard() {
  const auto copy = [](auto* /*owner*/, const char* words) { glfwSetClipboardString(nullptr, words); };
  // Every field has one line, and ImGui would drop the breaks, which joins a column of numbers into one.
  const auto paste = [](auto* /*owner*/) {
    static std::string line;
    const char* words = glfwGetClipboardString(nullptr);
    line = on_one_line(words != nullptr ? words : "");
    line.erase(line.find_last_not_of(' ') + 1);
    return line.c_str();
  };
#if IMGUI_VERSION_NUM >= 19110
  ImGui::GetPlatformIO().Platform_SetClipboardTextFn = copy;
  ImGui::GetPlatformIO().Platform_GetClipboardTextFn = paste;
#else
  ImGui::GetIO().SetClipboardTextFn = copy;
  ImGui::GetIO().GetClipboardTextFn = paste;
#endif
}

}  // namespace

#if IMGUI_VERSION_NUM >= 18900

void ImGuiLink::set_pointer(const Vec2& at) { ImGui::GetIO().AddMousePosEvent(im(at).x, im(at).y); }
void ImGuiLink::set_button(int button, bool down) { ImGui::GetIO().AddMouseButtonEvent(button, down); }
void ImGuiLink::turn_wheel(const Vec2& steps) { ImGui::GetIO().AddMouseWheelEvent(im(steps).x, im(steps).y); }

#else

void ImGuiLink::set_pointer(const Vec2& at) { ImGui::GetIO().MousePos = im(at); }
void ImGuiLink::set_button(int button, bool down) { ImGui::GetIO().MouseDown[button] = down; }
void ImGuiLink::turn_wheel(const Vec2& steps) {
  ImGui::GetIO().MouseWheelH += im(steps).x;
  ImGui::GetIO().MouseWheel += im(steps).y;
}

#endif

void ImGuiLink::set_key(int key, bool down) {
  keys_down_.erase(key);
  if (down) keys_down_.insert(key);
  const auto is_held = [&](int left, int right) { return keys_down_.contains(left) || keys_down_.contains(right); };
  const bool control = is_held(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL);
  const bool shifted = is_held(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT);
  const bool alt = is_held(GLFW_KEY_LEFT_ALT, GLFW_KEY_RIGHT_ALT);
  const auto known = imgui_keys().find(key);
  ImGuiIO& io = ImGui::GetIO();
#if IMGUI_VERSION_NUM >= 18900
  io.AddKeyEvent(ImGuiMod_Ctrl, control);
  io.AddKeyEvent(ImGuiMod_Shift, shifted);
  io.AddKeyEvent(ImGuiMod_Alt, alt);
  if (known != imgui_keys().end()) io.AddKeyEvent(known->second, down);
#else
  std::tie(io.KeyCtrl, io.KeyShift, io.KeyAlt) = std::tuple(control, shifted, alt);
  if (known != imgui_keys().end()) io.KeysDown[key] = down;
#endif
}

ImGuiLink::ImGuiLink(GLFWwindow* window) : window_(window) {
  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.LogFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;  // blinking would keep an idle window drawing
  io.ConfigMacOSXBehaviors = false;       // Cmd already comes as Ctrl
  io.BackendFlags |= ImGuiBackendFlags_HasMouseCursors;
#if IMGUI_VERSION_NUM >= 18700
  io.ConfigInputTrickleEventQueue = false;  // the window does that
#endif
#if IMGUI_VERSION_NUM < 18900
  for (const auto& [key, own] : imgui_keys()) io.KeyMap[own] = key;
#endif
  join_clipboard();
  ImGui_ImplOpenGL3_Init("#version 410 core");
  ImGui_ImplOpenGL3_CreateDeviceObjects();
}

ImGuiLink::~ImGuiLink() {
  for (const auto& [shape, cursor] : cursors_) glfwDestroyCursor(cursor);
  ImGui_ImplOpenGL3_Shutdown();
  ImGui::DestroyContext();
}

void ImGuiLink::load_fonts() {
#if IMGUI_VERSION_NUM >= 19200  // which draws glyphs as they are needed, at the framebuffer's density
  const auto size = static_cast<float>(std::round(text_pixels * scale_));
  fonts_.add_to_atlas(size);
  ImGui::GetStyle().FontSizeBase = size;
#else
  fonts_.add_to_atlas(static_cast<float>(std::round(text_pixels * scale_ * pixel_ratio_)));
  ImGui::GetIO().FontGlobalScale = static_cast<float>(1 / pixel_ratio_);
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
#endif
}

void ImGuiLink::begin_frame(std::array<int, 2> size, double scale, double pixel_ratio) {
  constexpr double rounding = 0.01;  // the ratio is that of two whole numbers of pixels
  const bool is_rescaled = scale != scale_ || std::abs(pixel_ratio - pixel_ratio_) > rounding;
  if (is_rescaled) {
    scale_ = scale;
    pixel_ratio_ = pixel_ratio;
    apply_theme(scale);
  }
  if (std::exchange(lacks_characters_, false) || is_rescaled) load_fonts();
  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = im(Vec2(size[0], size[1]));
  io.DisplayFramebufferScale = im(Vec2(pixel_ratio));
  const double now = glfwGetTime();
  io.DeltaTime = static_cast<float>(std::max(now - std::exchange(last_frame_, now), shortest_frame_seconds));
  ImGui_ImplOpenGL3_NewFrame();
  ImGui::NewFrame();
}

void ImGuiLink::show_cursor() {
  const int shape = shape_of(ImGui::GetMouseCursor());
  if (std::exchange(cursor_shape_, shape) == shape) return;
  if (!cursors_.contains(shape)) cursors_[shape] = glfwCreateStandardCursor(shape);  // null is the usual arrow
  glfwSetCursor(window_, cursors_[shape]);
}

bool ImGuiLink::end_frame() {
  show_cursor();
  ImGui::Render();
  return lacks_characters_ = fonts_.learn(noted_characters());
}

void ImGuiLink::draw() { ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData()); }

}  // namespace patchlab
