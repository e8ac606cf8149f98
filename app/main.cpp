#include "app/cli/commands.h"
#include "patchlab/platform/program.h"

int main(int argc, char** argv) { return patchlab::run_command_line(patchlab::platform::start_program(argc, argv)); }
