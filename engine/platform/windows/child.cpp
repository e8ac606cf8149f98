#include "patchlab/platform/child.h"

#include <array>
#include <memory>

#include "patchlab/platform/program.h"
#include "patchlab/platform/windows/api.h"

namespace patchlab::platform {
namespace {

using OwnedHandle = std::unique_ptr<void, decltype(&::CloseHandle)>;

// A process that Windows ends has the code of the cause as its status.
constexpr DWORD first_error_status = 0xC0000000;
constexpr DWORD status_for_missing_library = 0xC0000135;

}  // namespace

Child::Child(const std::filesystem::path& program, std::span<const std::string> arguments) {
  std::wstring line = L'"' + program.native() + L'"';
  for (const std::string& argument : arguments) line += L' ' + wide(shell_word(argument));

  SECURITY_ATTRIBUTES inherited{sizeof(SECURITY_ATTRIBUTES), nullptr, TRUE};
  constexpr DWORD pipe_bytes = 1 << 20;  // it is polled, so it must hold what is written between two looks
  std::array<HANDLE, 2> ends{};
  if (::CreatePipe(&ends[0], &ends[1], &inherited, pipe_bytes) == FALSE) throw_last_error();
  OwnedHandle ours(ends[0], &::CloseHandle);
  const OwnedHandle theirs(ends[1], &::CloseHandle);
  ::SetHandleInformation(ours.get(), HANDLE_FLAG_INHERIT, 0);

  STARTUPINFOW start{};
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdOutput = theirs.get();
  PROCESS_INFORMATION started{};
  if (::CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE, CREATE_NO_WINDOW, nullptr, nullptr, &start,
                       &started) == FALSE)
    throw_last_error();
  ::CloseHandle(started.hThread);
  process_ = reinterpret_cast<std::intptr_t>(started.hProcess);
  pipe_ = reinterpret_cast<std::intptr_t>(ours.release());
}

Child::~Child() {
  const auto process = reinterpret_cast<HANDLE>(process_);
  ::CloseHandle(reinterpret_cast<HANDLE>(pipe_));
  if (::TerminateProcess(process, 1) != FALSE) ::WaitForSingleObject(process, INFINITE);
  ::CloseHandle(process);
}

std::optional<Child::Ending> Child::follow(std::string& output, std::chrono::milliseconds patience) {
  const auto process = reinterpret_cast<HANDLE>(process_);
  const auto pipe = reinterpret_cast<HANDLE>(pipe_);
  DWORD count = 0;
  if (::PeekNamedPipe(pipe, nullptr, 0, nullptr, &count, nullptr) != FALSE && count > 0) {
    std::string block(count, '\0');
    if (::ReadFile(pipe, block.data(), count, &count, nullptr) != FALSE) output.append(block, 0, count);
    return std::nullopt;
  }
  if (has_more_) {  // once it has ended, the pipe is looked at again for its last words
    has_more_ = ::WaitForSingleObject(process, static_cast<DWORD>(patience.count())) == WAIT_TIMEOUT;
    return std::nullopt;
  }
  DWORD status = 0;
  ::GetExitCodeProcess(process, &status);
  if (status == status_for_missing_library) return Ending{.status = 1, .lacks_library = true};
  if (status < first_error_status) return Ending{.status = static_cast<int>(status)};
  std::array<char, sizeof "exception 0x12345678"> cause{};
  std::snprintf(cause.data(), cause.size(), "exception 0x%08X", static_cast<unsigned>(status));
  return Ending{.crash = cause.data()};
}

}  // namespace patchlab::platform
