#include <csignal>

#include "app/cli/commands.h"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit then fails the write, which is reported, and does not kill
  return patchlab::run_command_line(argc, argv);
}
