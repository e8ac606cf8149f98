// Scratch folders, other programs, fixtures and the optional corpus.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(const std::string& name) const { return (path_ / name).string(); }
  std::string write(const std::string& name, std::string_view bytes) const;

  // Sorted.
  std::vector<std::string> names() const;

 private:
  std::filesystem::path path_;
};

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

Outcome run_shell(const std::string& command);

std::string fixture(const std::string& name);
// What release 1.0.0 printed or saved, and under "1.1/" what that release did. These are never edited.
inline std::string released(const std::string& name) { return fixture("../../release/" + name); }

// A row of the corpus's expected.tsv, which an independent evaluator made.
struct CorpusFile {
  std::string path;
  int patches;  // 0 where it depends on the lowering
  double area;
  Box bounds;
};

// The one that PATCHLAB_CORPUS names, or else ../shared/corpus.
std::filesystem::path corpus_folder();
// Empty if that is not there.
std::vector<CorpusFile> corpus_files();

constexpr const char* no_corpus = "the corpus of real files is absent; PATCHLAB_CORPUS can name its folder";

// One of our own inputs that are hard to get right.
inline std::string hard_input(const std::string& name) { return fixture("hard/" + name); }

}  // namespace patchlab
