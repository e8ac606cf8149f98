#include "patchlab/cad/parts.h"

#include <BRep_Tool.hxx>
#include <NCollection_Sequence.hxx>
#include <Quantity_Color.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <fmt/format.h>

#include <algorithm>

#include "patchlab/cad/curves.h"
#include "patchlab/cad/faces.h"
#include "patchlab/geometry/trim/face_layout.h"
#include "patchlab/io/scene_builder.h"
#include "patchlab/io/source.h"

namespace patchlab {
namespace {

using opencascade::handle;

std::vector<Nurbs> curves_of(const TopoDS_Edge& edge, double& error) {
  if (BRep_Tool::Degenerated(edge)) return {};
  TopLoc_Location location;
  Vec2 range;
  const handle<Geom_Curve> curve = BRep_Tool::Curve(edge, location, range.x, range.y);
  if (curve.IsNull()) throw Error("it has no curve in space");
  const LoweredCurve lowered = lower(curve, range.x, range.y);
  Nurbs nurbs = lowered.nurbs();
  transform(nurbs, location.Transformation());
  error = lowered.error;
  return unbroken_pieces(nurbs);
}

}  // namespace

PartReader::PartReader(const CadDocument& document, Reporter& reporter)
    : document_(document), reporter_(reporter), colors_(XCAFDoc_DocumentTool::ColorTool(document.shapes->Main())) {}

std::string PartReader::name_on(const TDF_Label& label) const {
  if (document_.entities_have_the_names) {
    if (const std::string& name = document_.entity_of(XCAFDoc_ShapeTool::GetShape(label)).name; !name.empty())
      return name;
  }
  handle<TDataStd_Name> attribute;
  return label.FindAttribute(TDataStd_Name::GetID(), attribute)
             ? without_padding(TCollection_AsciiString(attribute->Get()).ToCString())
             : "";
}

std::optional<Color> PartReader::color_on(const TDF_Label& label, bool for_curves) const {
  Quantity_Color color;
  if (!colors_->GetColor(label, for_curves ? XCAFDoc_ColorCurv : XCAFDoc_ColorSurf, color) &&
      !colors_->GetColor(label, XCAFDoc_ColorGen, color))
    return std::nullopt;
  Vec3 shares;
  color.Values(shares.x, shares.y, shares.z, Quantity_TOC_sRGB);
  return color_from_shares(shares);
}

// Only an edge that is used twice says which faces meet.
void PartReader::number_edges(const TopoDS_Shape& shape) {
  edge_numbers_.Clear();
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
    for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
      int* number = edge_numbers_.ChangeSeek(edge.Current());
      if (number == nullptr) edge_numbers_.Bind(edge.Current(), 0);
      if (number != nullptr && *number == 0) *number = ++last_edge_number_;
    }
  }
}

void PartReader::add(const TopoDS_Shape& shape, Index group, const std::optional<Color>& inherited) {
  const auto found = styles_.find(shape.TShape().get());
  Style style = found != styles_.end() ? found->second : Style{};
  if (!style.color) style.color = inherited;
  if (style.name.empty()) style.name = document_.entity_of(shape).name;
  if (shape.ShapeType() == TopAbs_FACE || shape.ShapeType() == TopAbs_EDGE) return add_leaf(shape, group, style);
  if (shape.ShapeType() == TopAbs_SOLID) {
    group = static_cast<Index>(part_.content.groups.size());
    part_.content.groups.push_back({style.name.empty() ? fmt::format("solid {}", group + 1) : style.name});
  }
  for (TopoDS_Iterator child(shape); child.More(); child.Next()) add(child.Value(), group, style.color);
}

void PartReader::add_leaf(const TopoDS_Shape& shape, Index group, const Style& style) {
  const bool is_face = shape.ShapeType() == TopAbs_FACE;
  const std::string& place = document_.entity_of(shape).place;
  const std::string label =
      fmt::format("the {} {}{}{}", is_face ? "face" : "curve",
                  place != no_place ? place : fmt::format("number {}", part_.content.objects.size() + 1),
                  style.name.empty() ? "" : " " + quoted_word(style.name),
                  part_name_.empty() ? "" : " of " + quoted_word(part_name_));
  double error = 0;
  const std::optional<std::string> failure = failure_of([&] {
    for (Nurbs& nurbs : is_face ? face_of(TopoDS::Face(shape), error) : curves_of(TopoDS::Edge(shape), error)) {
      Geometry geometry(std::move(nurbs));
      if (!is_face) geometry.validate();
      part_.patches += std::max<std::size_t>(geometry.patch_count(), 1);
      part_.content.objects.push_back({std::move(geometry), style.name, style.color, false, group});
    }
  });
  if (failure) reporter_.warn(place, fmt::format("lost {}: {}", label, *failure));
  if (!failure && error > 0)
    reporter_.warn(place, fmt::format("{} has no exact form, and is approximated to {:.2g} mm", label, error));
  const double done = static_cast<double>(++leaves_) / static_cast<double>(document_.entities.size() + 1);
  reporter_.progress(std::lerp(translated_share, 1, std::min(done, 1.0)));
}

std::vector<Nurbs> PartReader::face_of(const TopoDS_Face& face, double& error) const {
  LoweredFace lowered = lower(face, [&](const TopoDS_Edge& edge) { return edge_numbers_.Find(edge); });
  Geometry(lowered.nurbs).validate();
  const std::vector<Coverage> coverage = lay_out(lowered.nurbs).coverage;
  if (std::all_of(coverage.begin(), coverage.end(), [](Coverage c) { return c == Coverage::outside; }))
    throw Error("its loops enclose nothing of its surface");
  error = lowered.error;
  return {std::move(lowered.nurbs)};
}

CadPart PartReader::read(const TDF_Label& label, const std::string& name) {
  part_name_ = name;
  styles_.clear();
  NCollection_Sequence<TDF_Label> styled;
  XCAFDoc_ShapeTool::GetSubShapes(label, styled);
  for (const TDF_Label& sub : styled) {
    const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(sub);
    if (!shape.IsNull())
      styles_[shape.TShape().get()] = {name_on(sub), color_on(sub, shape.ShapeType() >= TopAbs_WIRE)};
  }
  const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(label);
  number_edges(shape);
  if (!shape.IsNull()) add(shape, no_index, std::nullopt);
  return std::exchange(part_, {});
}

}  // namespace patchlab
