// Reads a STEP or IGES file into OpenCASCADE's assembly document, and reports what that loses.
#pragma once

#include <TDocStd_Document.hxx>
#include <TopLoc_Datum3D.hxx>
#include <TopoDS_Shape.hxx>

#include <filesystem>
#include <unordered_map>

#include "patchlab/cad/reporter.h"

namespace patchlab {

// Where in the file a shape comes from.
struct Entity {
  std::string place = no_place;
  std::string name;
  bool hidden = false;
};

// What a use of an IGES subfigure has beyond its motion.
struct SubfigureUse {
  double scale = 1;
  bool hidden = false;
};

struct CadDocument {
  CadDocument();  // an empty one, in millimetres

  const Entity& entity_of(const TopoDS_Shape& shape) const;

  opencascade::handle<TDocStd_Document> shapes;
  std::unordered_map<const TopoDS_TShape*, Entity> entities;
  std::unordered_map<const TopLoc_Datum3D*, SubfigureUse> placements;  // each use has a motion of its own
  double scale = 1;                                                    // from the model to the real thing
  bool entities_have_the_names = false;  // OpenCASCADE takes every name in IGES for UTF-8, and many are not
};

// Without the blanks around it, and the subscript 0 that IGES gives a label that has none.
std::string without_padding(std::string name);

// Shares of the whole work at which parsing, and then OpenCASCADE's translation, are done.
constexpr double parsed_share = 0.3;
constexpr double translated_share = 0.85;

// `original` is the file that `input` is a copy of, beside which its references lie. It may be the same, or empty.
// Both throw EntityError.
CadDocument read_step(const std::filesystem::path& input, const std::filesystem::path& original, Reporter& reporter);
CadDocument read_iges(const std::filesystem::path& input, Reporter& reporter);

}  // namespace patchlab
