#include "app/actions/safekeeping.h"

#include <fmt/chrono.h>

#include "app/actions/files.h"
#include "app/ui/dialogs.h"

namespace patchlab {
namespace {

void recover(App& app, const Autosave::Orphan& orphan) {
  load(app, {orphan.scene.string()}, {}, [orphan](App& a, OpenedFiles opened) {
    opened.origin = orphan.origin;
    opened.stamp = stamp_of(orphan.origin.name);
    show_opened(a, std::move(opened), false);
    a.storage.autosave.adopt(orphan);
  });
}

void offer_from(App& app, const std::vector<Autosave::Orphan>& orphans, std::size_t index) {
  if (index == orphans.size()) return;
  const Autosave::Orphan& orphan = orphans[index];
  const auto discard = [orphans, index](App& a) {
    Autosave::discard(orphans[index]);
    offer_from(a, orphans, index + 1);
  };
  ask(app, "Recover unsaved work",
      fmt::format("PatchLab stopped with unsaved changes to {}. They were last kept on {:%Y-%m-%d at %H:%M}.",
                  orphan.origin.name.empty() ? "a new scene" : orphan.origin.name, fmt::localtime(orphan.written)),
      {{"Recover", [orphan](App& a) { recover(a, orphan); }}, {"Discard", discard}, {"Ask next time", {}}});
}

void reload(App& app) {
  load(app, {app.storage.origin.name}, app.storage.forced_format, [](App& a, OpenedFiles opened) {
    const Camera camera = a.camera;
    show_opened(a, std::move(opened));
    a.camera = camera;
    a.framing_pending = false;
    notify(a, Severity::info, "Reloaded " + document_name(a));
  });
}

}  // namespace

void offer_recovery(App& app) { offer_from(app, Autosave::orphans(), 0); }

bool keep_autosave_current(App& app) {
  Storage& storage = app.storage;
  const Document& document = app.editor.document();
  if (!attempt(app, [&] { storage.autosave.collect(false); })) {
    notify(app, Severity::warning, "Autosave is not working, so save your edits soon.");
    storage.autosaved_state.reset();
    storage.next_autosave = app.now + 120;
    return true;
  }
  if (!document.modified()) {
    if (std::exchange(storage.autosaved_state, std::nullopt)) storage.autosave.discard();
    return false;
  }
  if (storage.autosaved_state == document.state() || app.now < storage.next_autosave || storage.autosave.busy() ||
      document.in_gesture()) {
    return false;
  }
  storage.autosave.write(scene_to_save(app), storage.origin);
  storage.autosaved_state = document.state();
  storage.next_autosave = app.now + 1 + app.model().object_count() / 5000.0;  // a large scene takes a while to copy
  return false;
}

void autosave_now(App& app) {
  if (!app.editor.document().modified()) return app.storage.autosave.discard();
  app.storage.autosave.write(scene_to_save(app), app.storage.origin);
  app.storage.autosave.collect(true);
}

bool follow_file_on_disk(App& app) {
  Storage& storage = app.storage;
  if (!storage.stamp || app.now < storage.next_look || !app.dialogs.empty() || storage.loading.running() ||
      app.editor.document().in_gesture()) {
    return false;
  }
  storage.next_look = app.now + 0.4;
  // Two looks must agree, so that a file is not read while it is being written.
  const std::optional<FileStamp> stamp = stamp_of(storage.origin.name);
  if (std::exchange(storage.stamp_seen, stamp) != stamp || !stamp || stamp == storage.stamp_handled) return false;
  storage.stamp_handled = stamp;
  if (app.editor.document().modified()) {
    ask(app, "The file has changed", document_name(app) + " has changed on disk, and you have unsaved edits.",
        {{"Keep my edits", {}}, {"Reload and lose them", reload}}, 0);
  } else {
    reload(app);
  }
  return true;
}

}  // namespace patchlab
