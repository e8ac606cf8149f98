#include "app/cli/commands.h"
namespace patchlab {
ExitStatus window_command(const WindowOptions&) { return exit_failed; }
}  // namespace patchlab
