#include "patchlab/io/samples.h"

#include <fmt/ranges.h>

namespace patchlab {

std::span<const std::pair<std::string_view, std::string_view>> embedded_samples();

std::vector<std::string> sample_names() {
  std::vector<std::string> names;
  for (const auto& [file, bytes] : embedded_samples()) names.emplace_back(file.substr(0, file.rfind('.')));
  std::sort(names.begin(), names.end());
  return names;
}

LoadedInternal load_sample(std::string_view name) {
  for (const auto& [file, bytes] : embedded_samples()) {
    if (file.substr(0, file.rfind('.')) == name) return parse_internal(std::string(bytes), std::string(file));
  }
  throw Error(fmt::format("there is no sample '{}': try {}", name, fmt::join(sample_names(), ", ")));
}

}  // namespace patchlab
