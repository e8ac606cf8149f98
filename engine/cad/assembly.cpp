#include "patchlab/cad/assembly.h"

#include <BRep_Tool.hxx>
#include <NCollection_DataMap.hxx>
#include <NCollection_Sequence.hxx>
#include <Quantity_Color.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <fmt/format.h>

#include <map>

#include "patchlab/cad/curves.h"
#include "patchlab/cad/faces.h"
#include "patchlab/cad/occt.h"
#include "patchlab/geometry/trim/face_layout.h"
#include "patchlab/io/scene_builder.h"
#include "patchlab/io/source.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

using opencascade::handle;

// A solid within a part, and the group of a face's patches, each take one more level.
constexpr int most_assembly_depth = max_group_depth - 4;

struct Style {
  std::string name;
  std::optional<Color> color;
};

// What a part holds, about its own origin. Its groups are its solids, if it has several things.
struct Part {
  std::vector<Item> items;
  std::vector<Group> groups;
  std::size_t patches = 0;
  bool has_solid = false;
};

class AssemblyReader {
 public:
  AssemblyReader(const CadDocument& document, Reporter& reporter)
      : document_(document), reporter_(reporter), colors_(XCAFDoc_DocumentTool::ColorTool(document.shapes->Main())) {}

  InternalScene read() {
    NCollection_Sequence<TDF_Label> roots;
    XCAFDoc_DocumentTool::ShapeTool(document_.shapes->Main())->GetFreeShapes(roots);
    for (const TDF_Label& root : roots) place(root, {}, no_index, std::nullopt, 0);
    return std::move(scene_);
  }

 private:
  std::string name_on(const TDF_Label& label) const {
    if (document_.entities_have_the_names) {
      if (const std::string& name = document_.entity_of(XCAFDoc_ShapeTool::GetShape(label)).name; !name.empty())
        return name;
    }
    handle<TDataStd_Name> attribute;
    return label.FindAttribute(TDataStd_Name::GetID(), attribute)
               ? without_padding(TCollection_AsciiString(attribute->Get()).ToCString())
               : "";
  }

  std::optional<Color> color_on(const TDF_Label& label, bool for_curves = false) const {
    Quantity_Color color;
    if (!colors_->GetColor(label, for_curves ? XCAFDoc_ColorCurv : XCAFDoc_ColorSurf, color) &&
        !colors_->GetColor(label, XCAFDoc_ColorGen, color))
      return std::nullopt;
    Vec3 shares;
    color.Values(shares.x, shares.y, shares.z, Quantity_TOC_sRGB);
    return color_from_shares(shares);
  }

  Index add_group(std::string name, Index parent) {
    if (scene_.groups.size() > max_patches) throw Error("the file is past the limit of 2,000,000 parts");
    scene_.groups.push_back({std::move(name), parent});
    return static_cast<Index>(scene_.groups.size() - 1);
  }

  // A use of a part may have a colour of its own, but its name is a serial number unless it holds the part's.
  void place(const TDF_Label& use, gp_Trsf motion, Index parent, std::optional<Color> inherited, int depth) {
    TDF_Label label = use;
    if (XCAFDoc_ShapeTool::GetReferredShape(use, label)) motion *= XCAFDoc_ShapeTool::GetLocation(use).Transformation();
    const std::string name = name_on(use).find(name_on(label)) != std::string::npos ? name_on(use) : name_on(label);
    const auto color = [&](bool for_curves) {
      const std::optional<Color> own =
          color_on(use, for_curves) ? color_on(use, for_curves) : color_on(label, for_curves);
      return own ? own : inherited;
    };
    if (XCAFDoc_ShapeTool::IsAssembly(label)) {
      if (depth > 16 * max_group_depth) throw Error("an assembly holds itself");
      const Index group = depth < most_assembly_depth && !name.empty() ? add_group(name, parent) : parent;
      NCollection_Sequence<TDF_Label> components;
      XCAFDoc_ShapeTool::GetComponents(label, components);
      for (const TDF_Label& component : components) place(component, motion, group, color(false), depth + 1);
      return;
    }
    const Part& part = part_of(label, name);
    if ((patches_ += part.patches) > max_patches) throw Error("the file is past the limit of 2,000,000 patches");
    const bool is_grouped = part.has_solid || (part.items.size() > 1 && !name.empty());
    const Index group = is_grouped ? add_group(name, parent) : parent;
    const auto first_group = static_cast<Index>(scene_.groups.size());
    for (const Group& solid : part.groups) add_group(solid.name, group);
    for (Item item : part.items) {
      transform(*item.shape.as<Nurbs>(), motion);
      item.group = item.group == no_index ? group : first_group + item.group;
      if (!item.color) item.color = color(item.shape.is_curve());
      if (!is_grouped && !name.empty()) item.name = name;
      scene_.objects.push_back(std::move(item));
    }
  }

  const Part& part_of(const TDF_Label& label, const std::string& name) {
    const auto [entry, is_new] = parts_.try_emplace(label.Tag());
    if (!is_new) return entry->second;
    part_ = &entry->second;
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
    const auto is_in_solid = [](const Item& item) { return item.group != no_index; };
    if (part_->groups.size() == 1 && std::all_of(part_->items.begin(), part_->items.end(), is_in_solid)) {
      part_->groups.clear();
      for (Item& item : part_->items) item.group = no_index;
    }
    return *part_;
  }

  // Only an edge that is used twice says which faces meet.
  void number_edges(const TopoDS_Shape& shape) {
    edge_numbers_.Clear();
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
      for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
        int* number = edge_numbers_.ChangeSeek(edge.Current());
        if (number == nullptr) edge_numbers_.Bind(edge.Current(), 0);
        if (number != nullptr && *number == 0) *number = ++last_edge_number_;
      }
    }
  }

  void add(const TopoDS_Shape& shape, Index group, const std::optional<Color>& inherited) {
    const auto found = styles_.find(shape.TShape().get());
    Style style = found != styles_.end() ? found->second : Style{};
    if (!style.color) style.color = inherited;
    if (style.name.empty()) style.name = document_.entity_of(shape).name;
    if (shape.ShapeType() == TopAbs_FACE || shape.ShapeType() == TopAbs_EDGE) return add_leaf(shape, group, style);
    if (shape.ShapeType() == TopAbs_SOLID) {
      group = static_cast<Index>(part_->groups.size());
      part_->groups.push_back({style.name.empty() ? fmt::format("solid {}", group + 1) : style.name});
      part_->has_solid = true;
    }
    for (TopoDS_Iterator child(shape); child.More(); child.Next()) add(child.Value(), group, style.color);
  }

  void add_leaf(const TopoDS_Shape& shape, Index group, const Style& style) {
    const bool is_face = shape.ShapeType() == TopAbs_FACE;
    const std::string& place = document_.entity_of(shape).place;
    const std::string label = fmt::format("the {} {}{}{}", is_face ? "face" : "curve",
                                          place != no_place ? place : fmt::format("number {}", part_->items.size() + 1),
                                          style.name.empty() ? "" : " " + quoted_word(style.name),
                                          part_name_.empty() ? "" : " of " + quoted_word(part_name_));
    double error = 0;
    const std::optional<std::string> failure = failure_of([&] {
      for (Nurbs& nurbs : is_face ? face_of(TopoDS::Face(shape), error) : curves_of(TopoDS::Edge(shape), error)) {
        Geometry geometry(std::move(nurbs));
        if (!is_face) geometry.validate();
        part_->patches += std::max<std::size_t>(geometry.patch_count(), 1);
        part_->items.push_back({std::move(geometry), style.name, style.color, false, group});
      }
    });
    if (failure) reporter_.warn(place, fmt::format("lost {}: {}", label, *failure));
    if (!failure && error > 0)
      reporter_.warn(place, fmt::format("{} has no exact form, and is approximated to {:.2g} mm", label, error));
    const double done = static_cast<double>(++leaves_) / static_cast<double>(document_.entities.size() + 1);
    reporter_.progress(std::lerp(translated_share, 1, std::min(done, 1.0)));
  }

  std::vector<Nurbs> face_of(const TopoDS_Face& face, double& error) const {
    LoweredFace lowered = lower(face, [&](const TopoDS_Edge& edge) { return edge_numbers_.Find(edge); });
    Geometry(lowered.nurbs).validate();
    const std::vector<Coverage> coverage = lay_out(lowered.nurbs).coverage;
    if (std::all_of(coverage.begin(), coverage.end(), [](Coverage c) { return c == Coverage::outside; }))
      throw Error("its loops enclose nothing of its surface");
    error = lowered.error;
    return {std::move(lowered.nurbs)};
  }

  static std::vector<Nurbs> curves_of(const TopoDS_Edge& edge, double& error) {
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

  const CadDocument& document_;
  Reporter& reporter_;
  handle<XCAFDoc_ColorTool> colors_;
  InternalScene scene_{.up = UpAxis::z, .unit = Unit::millimetre};
  std::map<int, Part> parts_;  // by their labels' tags
  std::size_t patches_ = 0;
  std::size_t leaves_ = 0;
  int last_edge_number_ = 0;

  // Of the part that is being read.
  Part* part_ = nullptr;
  std::string part_name_;
  std::unordered_map<const TopoDS_TShape*, Style> styles_;
  NCollection_DataMap<TopoDS_Shape, int, TopTools_ShapeMapHasher> edge_numbers_;
};

}  // namespace

InternalScene scene_of(const CadDocument& document, Reporter& reporter) {
  return AssemblyReader(document, reporter).read();
}

}  // namespace patchlab
