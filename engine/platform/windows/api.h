// The Windows API, whose text is UTF-16.
#pragma once

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <string>
#include <system_error>

namespace patchlab::platform {

inline std::wstring wide(std::string_view text) {
  const auto length = static_cast<int>(text.size());
  std::wstring result(::MultiByteToWideChar(CP_UTF8, 0, text.data(), length, nullptr, 0), L'\0');
  ::MultiByteToWideChar(CP_UTF8, 0, text.data(), length, result.data(), static_cast<int>(result.size()));
  return result;
}

inline std::string narrow(std::wstring_view text) {
  const auto length = static_cast<int>(text.size());
  std::string result(::WideCharToMultiByte(CP_UTF8, 0, text.data(), length, nullptr, 0, nullptr, nullptr), '\0');
  ::WideCharToMultiByte(CP_UTF8, 0, text.data(), length, result.data(), static_cast<int>(result.size()), nullptr,
                        nullptr);
  return result;
}

[[noreturn]] inline void throw_last_error() {
  throw std::system_error(static_cast<int>(::GetLastError()), std::system_category());
}

// In characters, with its terminator.
constexpr DWORD longest_path = 32'768;

}  // namespace patchlab::platform
