#include "app/state/notices.h"

#include <algorithm>
#include <cstdio>

#include "patchlab/geometry/vector.h"
#include "patchlab/gl/context.h"

namespace patchlab {

void notify(Notices& notices, Severity severity, const std::string& text) {
  std::erase_if(notices.list, [&](const Notice& old) { return old.severity == severity || old.expires < infinity; });
  notices.list.push_back({severity, text, severity == Severity::info ? notices.now + 4 : infinity});
}

bool dismiss(Notices& notices) {
  const bool mattered = notices.about_edit || std::any_of(notices.list.begin(), notices.list.end(),
                                                          [](const Notice& n) { return n.expires == infinity; });
  notices.list.clear();
  notices.about_edit.reset();
  return mattered;
}

bool attempt(Notices& notices, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const gl::ContextLost&) {
    throw;  // no notice can be drawn any more
  } catch (const std::bad_alloc&) {
    notify(notices, Severity::error, "There is not enough memory for that.");
  } catch (const std::logic_error& error) {
    notify(notices, Severity::error, std::string("Internal error: ") + error.what());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    notify(notices, Severity::error, error.what());
  }
  return false;
}

}  // namespace patchlab
