// Opening, saving and exporting, with the questions that keep work from being lost.
#pragma once

#include "app/state/app.h"
#include "patchlab/io/write.h"

namespace patchlab {

// The file's name without its folder, the sample's name, or "Untitled".
std::string document_name(const App& app);

// Runs `action` now or, if there are unsaved edits, once the user has saved them or given them up.
void after_saving_edits(App& app, const std::function<void(App&)>& action);

void new_scene(App& app);

// Reads in the background, all into one scene. The current one stays if that fails or is cancelled.
void open_files(App& app, const std::vector<std::string>& names, const std::string& format = {});
void choose_and_open(App& app);

// `then` runs only once the file is written.
void save(App& app, const std::function<void(App&)>& then = {});
void save_as(App& app, const std::function<void(App&)>& then = {});
void export_as(App& app, const OutputFormat& format);

// The scene as it is saved: with its up axis and the camera.
Scene scene_to_save(const App& app);

// Reads in the background behind a progress dialog, and hands over the result.
void load(App& app, const std::vector<std::string>& names, const std::string& format,
          const std::function<void(App&, OpenedFiles)>& on_loaded);
void show_opened(App& app, OpenedFiles opened, bool saved = true);

std::optional<FileStamp> stamp_of(const std::string& name);

// Takes the results of background reading and writing. True if any came in.
bool collect_file_work(App& app);

}  // namespace patchlab
