#include "patchlab/io/vertex_list.h"

#include <fmt/format.h>

namespace patchlab {

void VertexList::add(const ControlPoint& vertex, Tokenizer& in) {
  if (const std::optional<ParseError> fault = in.take_unusable()) return add_bad(*fault);
  vertices_.push_back(vertex);
}

void VertexList::add_bad(const ParseError& fault) {
  faults_.emplace(size(), fault);
  vertices_.emplace_back();
}

const ControlPoint& VertexList::at(std::int64_t number, int first, std::size_t offset) const {
  if (number < first || number - first >= size()) {
    throw ParseError(offset, fmt::format("vertex index {} is out of range: there are {} vertices, counted from {}",
                                         number, size(), first));
  }
  if (const auto fault = faults_.find(number - first); fault != faults_.end()) throw ParseError(fault->second);
  return vertices_[number - first];
}

}  // namespace patchlab
