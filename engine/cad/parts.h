// Reads one part of a CAD document: its faces and curves, with their names and colours.
#pragma once

#include <NCollection_DataMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Face.hxx>
#include <XCAFDoc_ColorTool.hxx>

#include <unordered_map>

#include "patchlab/cad/document.h"
#include "patchlab/cad/occt.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// About its own origin. Its groups are its solids.
struct CadPart {
  InternalScene content;
  std::size_t patches = 0;
};

class PartReader {
 public:
  PartReader(const CadDocument& document, Reporter& reporter);

  std::string name_on(const TDF_Label& label) const;
  std::optional<Color> color_on(const TDF_Label& label, bool for_curves = false) const;

  // `name` is for warnings. A face that cannot be read is left out with one.
  CadPart read(const TDF_Label& label, const std::string& name);

 private:
  struct Style {
    std::string name;
    std::optional<Color> color;
  };

  void number_edges(const TopoDS_Shape& shape);
  void add(const TopoDS_Shape& shape, Index group, const std::optional<Color>& inherited);
  void add_leaf(const TopoDS_Shape& shape, Index group, const Style& style);
  std::vector<Nurbs> face_of(const TopoDS_Face& face, double& error) const;

  const CadDocument& document_;
  Reporter& reporter_;
  opencascade::handle<XCAFDoc_ColorTool> colors_;
  std::size_t leaves_ = 0;
  int last_edge_number_ = 0;

  // Of the part that is being read.
  CadPart part_;
  std::string part_name_;
  std::unordered_map<const TopoDS_TShape*, Style> styles_;
  NCollection_DataMap<TopoDS_Shape, int, TopTools_ShapeMapHasher> edge_numbers_;
};

}  // namespace patchlab
