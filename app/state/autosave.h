// Keeps a copy of unsaved work in the user's state folder, and finds the copies that crashed runs left there.
#pragma once

#include <filesystem>

#include "app/state/task.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/platform/files.h"

namespace patchlab {

// Where a document came from.
struct Origin {
  std::string name;  // a path, "sample:NAME" or "-"; empty for a new scene
  std::string format;
};

class Autosave {
 public:
  struct Orphan {
    std::filesystem::path scene;
    Origin origin;
    std::time_t written;
  };

  Autosave();

  // Writes in the background. `collect` throws if that failed.
  void write(std::shared_ptr<const InternalScene> scene, const Viewpoint& viewpoint, const Origin& origin);
  bool busy() const { return task_.running(); }
  void collect(bool wait);

  // The work is saved, or given up.
  void discard();

  // The copies of runs that are over, newest first.
  static std::vector<Orphan> orphans();
  static void discard(const Orphan& orphan);

  // Makes the orphan this run's copy, so that at no moment is there none.
  void adopt(const Orphan& orphan);

 private:
  void claim(const Origin& origin);

  std::filesystem::path scene_;
  std::optional<platform::FileLock> lock_;
  Task<void> task_;
};

}  // namespace patchlab
