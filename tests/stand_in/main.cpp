// Takes the place of another program in tests, on any system. It follows the steps in STAND_IN, separated by "|":
// "say TEXT", "arguments", "exit STATUS", "crash", "close" its output, and "hang".
#include <chrono>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "patchlab/platform/program.h"

int main(int argc, char** argv) {
  const std::vector<std::string> arguments = patchlab::platform::start_program(argc, argv);
  std::istringstream steps(patchlab::platform::environment("STAND_IN").value_or(""));
  for (std::string step; std::getline(steps, step, '|');) {
    if (step.starts_with("say ")) std::fputs(step.substr(step.find(' ') + 1).c_str(), stdout);
    for (std::size_t k = 1; step == "arguments" && k < arguments.size(); ++k) std::printf("<%s>", arguments[k].c_str());
    std::fflush(nullptr);
    if (step.starts_with("exit ")) return std::stoi(step.substr(step.find(' ')));
    if (step == "close") std::fclose(stdout);
    if (step == "hang") std::this_thread::sleep_for(std::chrono::minutes(10));
    if (step != "crash") continue;
#ifdef _WIN32
    std::_Exit(static_cast<int>(0xC0000005));  // as Windows ends it for a bad access, but with no box to close
#else
    std::abort();
#endif
  }
}
