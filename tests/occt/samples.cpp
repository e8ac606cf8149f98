#include "samples.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <NCollection_Array2.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <STEPControl_Controller.hxx>
#include <Standard_Version.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>
#include <gp_Hypr.hxx>
#include <gp_Parab.hxx>

#include <functional>
#include <map>
#include <numbers>

namespace {

const gp_Ax2 tilted({1, 2, 3}, {1, 2, 2});

TopoDS_Shape cut(const TopoDS_Shape& from, const TopoDS_Shape& tool) { return BRepAlgoAPI_Cut(from, tool).Shape(); }

TopoDS_Shape disc(const gp_Elips& ellipse) {
  return BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(ellipse)).Wire()).Shape();
}

// A ball of radius 5 with a hole of radius 3 that runs across its poles and its seam.
TopoDS_Shape bead() {
  return cut(BRepPrimAPI_MakeSphere(5).Shape(),
             BRepPrimAPI_MakeCylinder(gp_Ax2({-4, -2, -4}, {2, 1, 2}), 3, 12).Shape());
}

// The parabolic trough z = x² over [-1, 1] by [0, 2], moved 0.25 along its normal.
TopoDS_Shape offset_trough() {
  NCollection_Array2<gp_Pnt> poles(1, 3, 1, 2);
  for (int k = 0; k < 6; ++k) poles(k % 3 + 1, k / 3 + 1) = gp_Pnt(k % 3 - 1, k < 3 ? 0 : 2, k % 3 == 1 ? -1 : 1);
  const opencascade::handle<Geom_Surface> surface = new Geom_OffsetSurface(new Geom_BezierSurface(poles), -0.25);
  return BRepBuilderAPI_MakeFace(surface, 1e-7).Shape();
}

// A wall of height 3 on Tschirnhausen's cubic, as one span that closes on itself. Readers make it periodic.
TopoDS_Shape teardrop() {
  NCollection_Array2<gp_Pnt> poles(1, 4, 1, 2);
  for (int k = 0; k < 8; ++k) {
    const double angle = k % 4 % 3 * 2 * std::numbers::pi / 3;
    poles(k % 4 + 1, k / 4 + 1) = gp_Pnt(5 * std::cos(angle), 5 * std::sin(angle), k < 4 ? 0 : 3);
  }
  const opencascade::handle<Geom_Surface> surface = GeomConvert::SurfaceToBSplineSurface(new Geom_BezierSurface(poles));
  return BRepBuilderAPI_MakeFace(surface, 1e-7).Shape();
}

TopoDS_Shape wires() {
  TopoDS_Compound all;
  const BRep_Builder builder;
  builder.MakeCompound(all);
  builder.Add(all, BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(), 2), 1, 5));
  builder.Add(all, BRepBuilderAPI_MakeEdge(gp_Hypr(gp_Ax2({0, 0, 1}, {0, 0, 1}), 3, 2), -1, 2));
  builder.Add(all, BRepBuilderAPI_MakeEdge(gp_Parab(gp_Ax2({0, 0, 2}, {0, 0, 1}), 0.25), -1, 2));
  return all;
}

// Two bricks of 1 by 2 by 3 in a stack, which stands twice in a yard.
void write_assembly(const std::string& path, const char* part_files) {
  const opencascade::handle<TDocStd_Document> document = new TDocStd_Document("BinXCAF");
  const auto shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  const auto colors = XCAFDoc_DocumentTool::ColorTool(document->Main());
  const auto named = [](const TDF_Label& label, const char* name) {
    TDataStd_Name::Set(label, {name, true});
    return label;
  };
  const auto moved = [](double x, double z) {
    gp_Trsf motion;
    motion.SetTranslation(gp_Vec(x, 0, z));
    return TopLoc_Location(motion);
  };
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3).Shape();
  const TDF_Label brick = named(shapes->AddShape(box, false), part_files != nullptr ? "brick" : "砖 Ziegel ü");
  colors->SetColor(brick, Quantity_Color(0.8, 0.4, 0.2, Quantity_TOC_sRGB), XCAFDoc_ColorSurf);
  colors->SetColor(shapes->AddSubShape(brick, TopExp_Explorer(box, TopAbs_FACE).Current()),
                   Quantity_Color(0, 0, 1, Quantity_TOC_sRGB), XCAFDoc_ColorSurf);
  const TDF_Label stack = named(shapes->NewShape(), "Стопка");
  for (const double z : {0, 3}) shapes->AddComponent(stack, brick, moved(0, z));
  const TDF_Label yard = named(shapes->NewShape(), "yard");
  for (const double x : {0, 10}) shapes->AddComponent(yard, stack, moved(x, 0));
  shapes->UpdateAssemblies();
  STEPCAFControl_Writer writer;
  writer.Transfer(document, STEPControl_AsIs, part_files);
  writer.Write(path.c_str());
}

}  // namespace

void write_shape(const TopoDS_Shape& shape, const std::string& path) {
  if (path.ends_with(".igs")) {
    IGESControl_Writer writer;
    writer.AddShape(shape);
    writer.Write(path.c_str());
    return;
  }
  STEPControl_Writer writer;
  writer.Transfer(shape, STEPControl_AsIs);
  writer.Write(path.c_str());
}

void write_nested(const TopoDS_Shape& shape, int levels, const std::string& path) {
  constexpr int uses_in_a_level = 10;
  const opencascade::handle<TDocStd_Document> document = new TDocStd_Document("BinXCAF");
  const auto shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  Bnd_Box box;
  BRepBndLib::Add(shape, box);
  gp_XYZ spacing = 1.1 * (box.CornerMax().XYZ() - box.CornerMin().XYZ());
  TDF_Label below = shapes->AddShape(shape, false);
  for (int level = 0; level < levels; ++level) {
    const int axis = 1 + level % 3;
    const TDF_Label assembly = shapes->NewShape();
    for (int k = 0; k < uses_in_a_level; ++k) {
      gp_Vec offset;
      offset.SetCoord(axis, k * spacing.Coord(axis));
      gp_Trsf motion;
      motion.SetTranslation(offset);
      shapes->AddComponent(assembly, below, TopLoc_Location(motion));
    }
    spacing.ChangeCoord(axis) *= uses_in_a_level;
    below = assembly;
  }
  shapes->UpdateAssemblies();
  STEPCAFControl_Writer writer;
  writer.Transfer(document);
  writer.Write(path.c_str());
}

void write_sample(const std::string& name, const std::string& path) {
  if (name == "assembly" || name == "references") return write_assembly(path, name == "references" ? "part-" : nullptr);
  const std::map<std::string, std::function<TopoDS_Shape()>> samples{
      {"cone", [] { return BRepPrimAPI_MakeCone(tilted, 3, 0, 4).Shape(); }},
      {"sphere", [] { return BRepPrimAPI_MakeSphere(tilted, 2).Shape(); }},
      {"torus", [] { return BRepPrimAPI_MakeTorus(tilted, 3, 1).Shape(); }},
      {"drilled",
       [] {
         return cut(BRepPrimAPI_MakeBox(4, 4, 2).Shape(),
                    BRepPrimAPI_MakeCylinder(gp_Ax2({2, 2, -1}, {0, 0, 1}), 1, 4).Shape());
       }},
      {"bead", bead},
      {"touching",
       [] {
         const auto drill = [](double x) {
           return BRepPrimAPI_MakeCylinder(gp_Ax2({x, 2, -1}, {0, 0, 1}), 1, 4).Shape();
         };
         return cut(cut(BRepPrimAPI_MakeBox(6, 4, 2).Shape(), drill(2)), drill(4));
       }},

      {"hollow",
       [] { return cut(BRepPrimAPI_MakeBox(gp_Pnt(-2, -2, -2), 4, 4, 4).Shape(), BRepPrimAPI_MakeSphere(1).Shape()); }},
      {"extrusion", [] { return BRepPrimAPI_MakePrism(disc(gp_Elips(gp_Ax2(), 3, 2)), gp_Vec(1, 1, 5)).Shape(); }},
      {"revolution",
       [] {
         return BRepPrimAPI_MakeRevol(disc(gp_Elips(gp_Ax2({5, 0, 0}, {0, 1, 0}), 2, 1)), gp::OZ(), 2.0).Shape();
       }},
      {"inches",
       [&] {
         // 7.8 names the unit in a STEP file, but does not convert to it.
         const double inch = OCC_VERSION_HEX >> 8 == 0x0708 && path.ends_with(".step") ? 1 : 25.4;
         return BRepPrimAPI_MakeBox(inch, inch, 2 * inch).Shape();
       }},
      {"offset", offset_trough},
      {"teardrop", teardrop},
      {"wires", wires}};
  STEPControl_Controller::Init();
  IGESControl_Controller::Init();
  for (const char* setting : {"write.step.unit", "write.iges.unit"})
    Interface_Static::SetCVal(setting, name == "inches" ? "INCH" : "MM");
  const std::string prefix = "spline-";
  write_shape(name.starts_with(prefix) ? BRepBuilderAPI_NurbsConvert(samples.at(name.substr(prefix.size()))()).Shape()
                                       : samples.at(name)(),
              path);
}
