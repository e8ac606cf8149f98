// What opening and saving ask of the user. The interface implements it, so that actions know nothing of how it is
// drawn.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace patchlab {

struct Answer {
  const char* label;
  std::function<void()> action;  // may be empty
};

struct Question {
  std::string title;
  std::string text;
  std::vector<Answer> answers;           // Enter gives the first
  std::optional<std::size_t> on_escape;  // the answer that Esc gives, if that is not the last
};

struct FileRequest {
  std::string title;
  std::filesystem::path suggested;
  std::string extension;         // of a file to write; empty to open one
  std::function<void()> fields;  // draws its options, if it has any
};

using FileTaker = std::function<void(const std::filesystem::path&)>;

// Each returns at once, and the answer comes in a later frame.
struct Prompts {
  std::function<void(const Question&)> ask;
  std::function<void(const FileRequest&, const FileTaker&)> choose_file;
  std::function<void(const std::string& name)> show_progress;  // of the file that is being read
};

}  // namespace patchlab
