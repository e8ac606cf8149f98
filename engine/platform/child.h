// Another program, started with no shell, and the pipe from its standard output.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace patchlab::platform {

// It is killed unless it has been seen to end.
class Child {
 public:
  struct Ending {
    int status = 0;
    std::string crash;  // how it died, if it did not exit
    bool lacks_library = false;
  };

  // Throws std::system_error.
  Child(const std::filesystem::path& program, std::span<const std::string> arguments);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  // Waits at most so long for more output, which it appends, or for the end. Nothing while the program runs.
  std::optional<Ending> follow(std::string& output, std::chrono::milliseconds patience);

 private:
  std::intptr_t process_ = 0;
  std::intptr_t pipe_ = -1;
  bool has_more_ = true;
};

}  // namespace patchlab::platform
