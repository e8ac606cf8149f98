#include <future>
#include <stdexcept>

#include "patchlab/platform/native.h"
#include "patchlab/platform/windows/api.h"
// After windows.h.
#include <commdlg.h>
#include <objbase.h>
#include <shlobj.h>

namespace patchlab::platform {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> known_folder(REFKNOWNFOLDERID id) {
  wchar_t* name = nullptr;
  std::optional<fs::path> folder;
  if (SUCCEEDED(::SHGetKnownFolderPath(id, 0, nullptr, &name))) folder = name;
  ::CoTaskMemFree(name);
  return folder;
}

// It has no owner, whose thread would have to keep answering it.
std::optional<fs::path> show_dialog(const FileQuestion& question) {
  const bool opens = question.extension.empty();
  const std::wstring title = wide(question.title);
  const std::wstring folder = fs::absolute(question.suggested).parent_path().make_preferred();
  const std::wstring extension = wide(question.extension);
  const std::wstring filter = L'*' + extension + L'\0' + L'*' + extension + L'\0';  // its label, then its pattern
  std::wstring name = question.suggested.filename();
  name.resize(longest_path);
  OPENFILENAMEW dialog{};
  dialog.lStructSize = sizeof dialog;
  dialog.lpstrTitle = title.c_str();
  dialog.lpstrInitialDir = folder.c_str();
  dialog.lpstrFile = name.data();
  dialog.nMaxFile = longest_path;
  dialog.lpstrFilter = opens ? nullptr : filter.c_str();
  dialog.lpstrDefExt = opens ? nullptr : extension.c_str() + 1;
  dialog.Flags = OFN_EXPLORER | OFN_NOCHANGEDIR | OFN_HIDEREADONLY | OFN_PATHMUSTEXIST |
                 (opens ? OFN_FILEMUSTEXIST : OFN_OVERWRITEPROMPT);
  const bool has_com = SUCCEEDED(::CoInitializeEx(nullptr, COINIT_APARTMENTTHREADED));
  const bool is_chosen = (opens ? ::GetOpenFileNameW(&dialog) : ::GetSaveFileNameW(&dialog)) != FALSE;
  const DWORD fault = is_chosen ? 0 : ::CommDlgExtendedError();
  if (has_com) ::CoUninitialize();
  if (fault != 0) throw std::runtime_error("Windows reports error " + std::to_string(fault));
  return is_chosen ? std::optional<fs::path>(name.c_str()) : std::nullopt;
}

BOOL CALLBACK close_window(HWND window, LPARAM /*unused*/) {
  if (::IsWindowVisible(window) != FALSE) {
    ::PostMessageW(window, WM_CLOSE, 0, 0);
    ::PostMessageW(window, WM_COMMAND, IDNO, 0);  // the question about replacing cannot be closed
  }
  return TRUE;
}

}  // namespace

std::optional<fs::path> home_folder() { return known_folder(FOLDERID_Profile); }

std::optional<fs::path> native_folder(Keeping keeping) {
  return known_folder(keeping == Keeping::settings ? FOLDERID_RoamingAppData : FOLDERID_LocalAppData);
}

std::vector<fs::path> font_folders() {
  std::vector<fs::path> folders;
  if (const std::optional<fs::path> shared = known_folder(FOLDERID_Fonts)) folders.push_back(*shared);
  if (const std::optional<fs::path> own = known_folder(FOLDERID_LocalAppData))
    folders.push_back(*own / "Microsoft/Windows/Fonts");
  return folders;
}

bool uses_command_key() { return false; }

bool has_file_dialog() { return true; }

std::optional<fs::path> ask_for_file(const FileQuestion& question, const std::atomic<bool>& dismiss) {
  constexpr std::chrono::milliseconds time_to_notice(50);
  std::atomic<DWORD> thread = 0;
  std::future<std::optional<fs::path>> answer = std::async(std::launch::async, [&] {
    thread = ::GetCurrentThreadId();
    return show_dialog(question);
  });
  while (answer.wait_for(time_to_notice) != std::future_status::ready) {
    if (dismiss && thread != 0) ::EnumThreadWindows(thread, close_window, 0);
  }
  return answer.get();
}

}  // namespace patchlab::platform
