#include "support/system.h"

#include <fstream>
#include <sstream>

#include "patchlab/io/files.h"
#include "patchlab/platform/files.h"

namespace patchlab {

namespace fs = std::filesystem;

ScratchFolder::ScratchFolder() : path_(platform::make_private_folder()) {}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, std::string_view bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return *this / name;
}

std::vector<std::string> ScratchFolder::names() const {
  std::vector<std::string> found;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_))
    found.push_back(entry.path().filename().string());
  std::sort(found.begin(), found.end());
  return found;
}

Outcome run_shell(const std::string& command) {
  const ScratchFolder folder;
  const std::string line =
      "(" + command + ") >" + folder / "out" + " 2>" + folder / "err" + "; echo $? >" + folder / "status";
  if (std::system(line.c_str()) != 0) throw std::runtime_error("there is no POSIX shell");
  return {std::stoi(read_bytes(folder / "status")), read_bytes(folder / "out"), read_bytes(folder / "err")};
}

std::string fixture(const std::string& name) { return PATCHLAB_SOURCE "/tests/io/fixtures/" + name; }

fs::path corpus_folder() {
  const char* chosen = std::getenv("PATCHLAB_CORPUS");
  return chosen != nullptr ? chosen : PATCHLAB_SOURCE "/../shared/corpus";
}

std::vector<CorpusFile> corpus_files() {
  const fs::path folder = corpus_folder();
  std::ifstream table(folder / "expected.tsv");
  std::vector<CorpusFile> files;
  std::string line;
  for (std::getline(table, line); std::getline(table, line);) {
    std::replace(line.begin(), line.end(), ',', ' ');
    std::istringstream fields(line);
    CorpusFile file{};
    std::string patches;
    fields >> file.path >> patches >> file.area;
    for (Vec3* corner : {&file.bounds.min, &file.bounds.max}) fields >> corner->x >> corner->y >> corner->z;
    if (!fields) continue;  // a file that must be refused has no figures
    file.path = (folder / file.path).string();
    file.patches = patches == "-" ? 0 : std::stoi(patches);
    files.push_back(file);
  }
  return files;
}

}  // namespace patchlab
