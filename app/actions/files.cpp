#include "app/actions/files.h"

#include <fmt/core.h>

#include "app/actions/navigation.h"
#include "app/cli/input.h"
#include "app/ui/dialogs.h"
#include "patchlab/io/text.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;

OpenedFiles read_files(const std::vector<std::string>& names, const ReadOptions& options) {
  const std::optional<FileStamp> stamp = stamp_of(names[0]);  // before reading, so that no later change is missed
  LoadedScene all = open_input(names[0], options);
  for (std::size_t i = 1; i < names.size(); ++i) {
    LoadedScene more = open_input(names[i], options);
    std::move(more.scene.objects.begin(), more.scene.objects.end(), std::back_inserter(all.scene.objects));
    all.warnings.insert(all.warnings.end(), more.warnings.begin(), more.warnings.end());
    all.scene.camera.reset();
    if (all.scene.objects.size() > max_patches)
      throw Error(names[i] + ": the files together are past the limit of 2,000,000 patches");
  }
  const std::string name = names_a_file(names[0]) ? fs::absolute(names[0]).lexically_normal().string() : names[0];
  // Several files make a new scene, which is none of them.
  return {Model(std::move(all.scene)), names.size() == 1 ? Origin{name, all.format} : Origin{}, all.warnings,
          names.size() == 1 ? stamp : std::nullopt};
}

fs::path suggested_path(const App& app, std::string_view extension) {
  const std::string& source = app.storage.origin.name;
  fs::path path = !source.empty() && names_a_file(source) ? fs::path(source) : fs::current_path() / document_name(app);
  return path.replace_extension(extension);
}

void protect_imported(const App& app, const fs::path& path, std::string_view format) {
  protect_input(app.storage.origin.name, app.storage.origin.format, path, format);
}

void write_document(App& app, const fs::path& path, const std::function<void(App&)>& then) {
  const bool written = attempt(app, [&] {
    protect_imported(app, path, scene_format);
    app.editor.commit();
    save_scene(scene_to_save(app), path);
  });
  if (!written) return;
  app.editor.mark_saved();
  Storage& storage = app.storage;
  storage.origin = {fs::absolute(path).lexically_normal().string(), std::string(scene_format)};
  storage.saves_in_place = true;
  storage.forced_format.clear();
  storage.stamp = storage.stamp_handled = stamp_of(storage.origin.name);
  storage.autosave.discard();
  app.settings.remember_file(path);
  std::erase_if(app.notices, [](const Notice& notice) { return notice.severity == Severity::error; });
  notify(app, Severity::info, "Saved " + path.string());
  if (then) then(app);
}

void start_export(App& app, const fs::path& path, const WriteOptions& options) {
  protect_imported(app, path, output_format(path, options).name);
  if (app.storage.exporting.running()) throw Error("the last export is still being written");
  app.storage.export_name = path.string();
  app.storage.exporting.start(
      [scene = app.model().scene(), path, options] { return write_scene(scene, path, options); });
}

void report_warnings(App& app, const std::vector<std::string>& warnings) {
  print_warnings(warnings);
  std::string text;
  for (std::size_t i = 0; i < std::min<std::size_t>(warnings.size(), 3); ++i) text += (i > 0 ? "\n" : "") + warnings[i];
  if (warnings.size() > 3) text += fmt::format("\nand {} more, listed under Inspect", warnings.size() - 3);
  if (!warnings.empty()) notify(app, Severity::warning, text);
}

}  // namespace

std::string document_name(const App& app) {
  const std::string& source = app.storage.origin.name;
  if (source.empty() || source == "-") return "Untitled";
  return source.starts_with(sample_prefix) ? source.substr(sample_prefix.size()) : fs::path(source).filename().string();
}

std::optional<FileStamp> stamp_of(const std::string& name) {
  std::error_code missing;
  const FileStamp stamp{fs::last_write_time(name, missing), fs::file_size(name, missing)};
  return missing || !names_a_file(name) ? std::nullopt : std::optional(stamp);
}

Scene scene_to_save(const App& app) { return {app.model().scene().objects, app.model().up(), app.camera}; }

void after_saving_edits(App& app, const std::function<void(App&)>& action) {
  app.editor.commit();
  if (!app.editor.document().modified()) return action(app);
  ask(app, "Unsaved changes", "Save the changes to " + document_name(app) + "?",
      {{"Save", [action](App& a) { save(a, action); }}, {"Don't save", action}, {"Cancel", {}}});
}

void show_opened(App& app, OpenedFiles opened, bool saved) {
  Storage& storage = app.storage;
  app.editor.open(std::move(opened.model), saved);
  storage.saves_in_place = saved && opened.stamp && opened.origin.format == scene_format && opened.warnings.empty();
  storage.origin = std::move(opened.origin);
  storage.warnings = std::move(opened.warnings);
  storage.stamp = storage.stamp_handled = opened.stamp;
  storage.autosaved_state.reset();
  if (saved) storage.autosave.discard();
  if (storage.stamp) app.settings.remember_file(storage.origin.name);
  app.notices.clear();
  app.edit_notice.reset();
  app.measured.clear();
  report_warnings(app, storage.warnings);
  show_opening_view(app);
}

void new_scene(App& app) { show_opened(app, {Model()}); }

void load(App& app, const std::vector<std::string>& names, const std::string& format,
          const std::function<void(App&, OpenedFiles)>& on_loaded) {
  Storage& storage = app.storage;
  if (storage.progress) storage.progress->cancel = true;
  storage.progress = std::make_shared<ReadProgress>();
  storage.on_loaded = on_loaded;
  storage.loading.start([names, format, progress = storage.progress] {
    return read_files(names, {format, progress.get()});
  });
  if (storage.loading.finished(std::chrono::milliseconds(150))) {
    collect_file_work(app);
  } else {
    show_progress(app, names[0], storage.progress);
  }
}

void open_files(App& app, const std::vector<std::string>& names, const std::string& format) {
  load(app, names, format, [format](App& a, OpenedFiles opened) {
    show_opened(a, std::move(opened));
    a.storage.forced_format = format;
    a.shading.section.reset();
    a.shading.range = a.seam_tolerances.gap = a.construction.flatten_tolerance = 0;
  });
}

void choose_and_open(App& app) {
  choose_file(app, {"Open", suggested_path(app, "").parent_path() / ""}, [](App& a, const fs::path& path) {
    after_saving_edits(a, [path](App& b) { open_files(b, {path.string()}); });
  });
}

void save(App& app, const std::function<void(App&)>& then) {
  if (!app.storage.saves_in_place) return save_as(app, then);
  const auto write = [then](App& a) { write_document(a, a.storage.origin.name, then); };
  const std::optional<FileStamp> on_disk = stamp_of(app.storage.origin.name);
  if (!on_disk || on_disk == app.storage.stamp) return write(app);
  ask(app, "The file has changed",
      document_name(app) + " has changed on disk since it was opened. Saving would replace those changes.",
      {{"Save as...", [then](App& a) { save_as(a, then); }}, {"Replace", write}, {"Cancel", {}}});
}

void save_as(App& app, const std::function<void(App&)>& then) {
  choose_file(app, {"Save as", suggested_path(app, ".json"), ".json"},
              [then](App& a, const fs::path& path) { write_document(a, path, then); });
}

void export_as(App& app, const OutputFormat& format) {
  const auto tolerance =
      std::make_shared<double>(round_number_above(std::max(app.model().hull().diagonal(), 1e-30) / 5000));
  FileRequest request{std::string("Export ") + format.label, suggested_path(app, format.extension),
                      std::string(format.extension)};
  if (format.is_mesh) request.tolerance = tolerance.get();
  choose_file(app, request, [tolerance, format](App& a, const fs::path& path) {
    start_export(a, path, {!format.is_mesh, *tolerance});
  });
}

bool collect_file_work(App& app) {
  Storage& storage = app.storage;
  const bool loaded = storage.loading.finished();
  const bool exported = storage.exporting.finished();
  if (loaded && std::exchange(storage.progress, nullptr)->cancel) {
    storage.loading = {};
  } else if (loaded) {
    attempt(app, [&] { storage.on_loaded(app, storage.loading.take()); });
  }
  if (exported) {
    attempt(app, [&] {
      report_warnings(app, storage.exporting.take());
      notify(app, Severity::info, "Exported " + storage.export_name);
    });
  }
  return loaded || exported;
}

}  // namespace patchlab
