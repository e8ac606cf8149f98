// MinGW's paths give UTF-8, but take narrow text through the C library's mbrtowc, which knows no UTF-8. The linker
// sends those calls here, so that a path made from a string is right wherever that happens.
#ifdef __MINGW32__

#include <algorithm>
#include <bit>
#include <cstring>
#include <cwchar>

#include "patchlab/platform/windows/api.h"

// Each call gives one unit of UTF-16. For a character that takes two, the second waits in `state` and uses up the last
// byte. NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): the linker's name for it
extern "C" std::size_t __wrap_mbrtowc(wchar_t* unit, const char* bytes, std::size_t count, std::mbstate_t* state) {
  constexpr std::size_t incomplete = -2;
  if (bytes == nullptr) return 0;
  if (count == 0) return incomplete;
  std::wstring units(1, L'\0');
  if (state != nullptr) std::memcpy(units.data(), state, sizeof(wchar_t));
  std::size_t used = 1;
  if (units[0] == L'\0') {
    used = std::clamp<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes[0])), 1,
                                   std::min<std::size_t>(count, 4));
    units = patchlab::platform::wide({bytes, used});
    used -= IS_HIGH_SURROGATE(units[0]) ? 1 : 0;
  }
  const wchar_t waiting = IS_HIGH_SURROGATE(units[0]) ? units[1] : L'\0';
  if (state != nullptr) std::memcpy(state, &waiting, sizeof waiting);
  if (unit != nullptr) *unit = units[0];
  return units[0] == L'\0' ? 0 : used;
}

#endif
