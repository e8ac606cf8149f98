// Trimmed faces as OpenCASCADE's, with the edges and corners of the model's own sewing.
#pragma once

#include <Geom2d_Curve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>

#include "patchlab/model/model.h"

namespace patchlab {

// A face's edges in space are fitted to its trim curves to this: a ten-millionth of the model.
inline double edge_tolerance(const Model& model) { return model.weld_tolerance() / 30; }

// OpenCASCADE's sewing would decide again, by position alone, which edges meet. It goes wrong where they touch.
class FaceBuilder {
 public:
  explicit FaceBuilder(const Model& model);

  // One for each outer loop, since a face of STEP has only one.
  std::vector<TopoDS_Face> faces_of(Index object);

 private:
  struct SharedEdge {
    TopoDS_Edge edge;
    // Of the stretch that came first.
    TopoDS_Face face;
    opencascade::handle<Geom2d_Curve> curve;
  };

  opencascade::handle<Geom2d_Curve> curve_of(const Stretch& stretch) const;
  const TopoDS_Vertex& vertex_at(Index corner);
  TopoDS_Edge edge_along(const Stretch& stretch, const TopoDS_Face& face);

  const Model& model_;
  std::vector<TopoDS_Vertex> vertices_;  // by corner
  std::vector<SharedEdge> edges_;        // by edge
};

}  // namespace patchlab
