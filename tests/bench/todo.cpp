#include "bench.h"
namespace patchlab::bench {
void measure_interaction() {}
void measure_scaling(const std::string&) {}
void measure_cpu() {}
void print_first_image_cost(const std::string&) {}
}  // namespace patchlab::bench
