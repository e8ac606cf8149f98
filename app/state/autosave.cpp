#include "app/state/autosave.h"

#include <fmt/format.h>

#include <fstream>

#include "app/state/settings.h"
#include "patchlab/platform/desktop.h"
#include "patchlab/platform/program.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;

fs::path autosave_folder() { return state_folder() / "autosave"; }

// Locked while its run lives. It holds the origin's format on one line, and then its name.
fs::path lock_of(fs::path scene) { return scene.replace_extension(".lock"); }

// The standard libraries agree on no conversion between these two clocks.
std::time_t as_time(fs::file_time_type written) {
  using std::chrono::system_clock;
  return system_clock::to_time_t(system_clock::now() + std::chrono::duration_cast<system_clock::duration>(
                                                           written - fs::file_time_type::clock::now()));
}

void add_orphans_in(const fs::path& folder, std::vector<Autosave::Orphan>& found) {
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, missing)) {
    if (entry.path().extension() != ".json" || !platform::FileLock(lock_of(entry.path())).held()) continue;
    const fs::file_time_type written = entry.last_write_time(missing);
    if (missing) continue;
    Autosave::Orphan& orphan = found.emplace_back(Autosave::Orphan{entry.path(), {}, as_time(written)});
    std::ifstream lock(lock_of(entry.path()), std::ios::binary);
    std::getline(lock, orphan.origin.format);
    std::getline(lock, orphan.origin.name, '\0');
  }
}

void remove_copy(const fs::path& scene) {
  std::error_code already_gone;
  fs::remove(scene, already_gone);
  fs::remove(lock_of(scene), already_gone);
}

}  // namespace

Autosave::Autosave()
    : scene_(autosave_folder() / fmt::format("{}-{}.json", std::time(nullptr), platform::process_id())) {}

void Autosave::claim(const Origin& origin) {
  std::error_code reported_by_the_write;
  fs::create_directories(autosave_folder(), reported_by_the_write);
  if (!lock_ || !lock_->held()) lock_.emplace(lock_of(scene_));
  std::ofstream(lock_of(scene_), std::ios::binary) << origin.format << '\n' << origin.name;
}

void Autosave::write(std::shared_ptr<const InternalScene> scene, const Viewpoint& viewpoint, const Origin& origin) {
  task_ = {};  // an older copy must not land after this one
  claim(origin);
  task_.start([path = scene_, scene = std::move(scene), viewpoint] { save_internal(*scene, path, viewpoint); });
}

void Autosave::collect(bool wait) {
  if (task_.finished() || (wait && task_.running())) task_.take();
}

void Autosave::discard() {
  task_ = {};
  if (lock_) remove_copy(scene_);
  lock_.reset();
}

std::vector<Autosave::Orphan> Autosave::orphans() {
  std::vector<Orphan> found;
  for (const fs::path& folder : platform::own_folders(platform::Keeping::state))
    add_orphans_in(folder / "autosave", found);
  std::sort(found.begin(), found.end(), [](const Orphan& a, const Orphan& b) { return a.written > b.written; });
  return found;
}

void Autosave::discard(const Orphan& orphan) { remove_copy(orphan.scene); }

void Autosave::adopt(const Orphan& orphan) {
  task_ = {};
  claim(orphan.origin);
  platform::replace_file(orphan.scene, scene_);
  remove_copy(orphan.scene);
}

}  // namespace patchlab
