#include "patchlab/cad/step_writer.h"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix_Solid.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <fmt/format.h>

#include <bit>
#include <map>
#include <set>

#include "patchlab/cad/document.h"
#include "patchlab/cad/export_shapes.h"
#include "patchlab/cad/occt.h"
#include "patchlab/io/files.h"
#include "patchlab/model/analysis/continuity.h"
#include "patchlab/model/disjoint_sets.h"
#include "patchlab/model/topology/shell_integrals.h"
#include "patchlab/model/topology/topology.h"

namespace patchlab {
namespace {

using opencascade::handle;

// Sewing, the translation to STEP and checking it each take about a third of the time.
constexpr double sewn_share = 1.0 / 3;
constexpr double written_share = 2.0 / 3;

// Objects that hang together.
struct Body {
  std::vector<Index> objects;
  std::set<Index> folded;  // a side of these meets itself, as at a bow, which is sewn only from patch to patch
  double widest_gap = 0;
  bool is_closed = true;
  bool is_cavity = false;
  TopoDS_Shape shape;
  std::vector<std::pair<TopoDS_Shape, Index>> faces;  // as they are in `shape`, with their objects
};

std::vector<Body> bodies_of(const Model& model, std::span<const Seam> seams) {
  DisjointSets sets(model.object_count());
  for (const Seam& seam : seams) {
    if (!seam.is_open()) sets.unite(model.object_of(seam.a.patch), model.object_of(seam.b.patch));
  }
  std::map<Index, Body> by_root;
  for (Index i = 0; i < model.object_count(); ++i) by_root[sets.root(i)].objects.push_back(i);
  for (const Seam& seam : seams) {
    Body& body = by_root[sets.root(model.object_of(seam.a.patch))];
    body.is_closed = body.is_closed && !seam.is_open();
    if (!seam.is_open() && !seam.a.is_on_coedge() && seam.a.side == seam.b.side &&
        model.object_of(seam.a.patch) == model.object_of(seam.b.patch))
      body.folded.insert(model.object_of(seam.a.patch));
    body.widest_gap = std::max(body.widest_gap, assess(model, seam, {}).gap);
  }
  std::vector<Body> bodies;
  bodies.reserve(by_root.size());
  for (auto& [first, body] : by_root) bodies.push_back(std::move(body));
  return bodies;
}

// Some programs close a wing's tip with a face that is only a line.
bool has_area(const Model& model, Index object) {
  const Box hull = model.object_hull(object);
  double area = 0;
  const double least = 1e-3 * model.weld_tolerance() * hull.diagonal();
  for (Index p = model.first_patch(object); p < model.first_patch(object + 1) && area <= least; ++p)
    area += integrate(model, p, hull.centre()).area;
  return area > least;
}

// Such as a ball with holes, whose outer loop is only its seam. STEP leaves that loop out, and readers then keep the
// holes.
bool has_only_holes(const TopoDS_Shape& face) {
  for (TopExp_Explorer wire(face, TopAbs_WIRE); wire.More() && face.NbChildren() > 1; wire.Next()) {
    bool is_seam = true;
    bool has_pole = false;
    for (TopExp_Explorer found(wire.Current(), TopAbs_EDGE); found.More(); found.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(found.Current());
      is_seam = is_seam && (BRep_Tool::Degenerated(edge) || BRep_Tool::IsClosed(edge, TopoDS::Face(face)));
      has_pole = has_pole || BRep_Tool::Degenerated(edge);
    }
    if (is_seam && has_pole) return true;
  }
  return false;
}

void halve_closed_faces(Body& body) {
  ShapeUpgrade_ShapeDivideClosed halving(body.shape);
  halving.Perform();
  body.shape = halving.Result();
  for (const auto& [face, object] : std::exchange(body.faces, {})) {
    for (TopExp_Explorer part(halving.GetContext()->Apply(face), TopAbs_FACE); part.More(); part.Next())
      body.faces.emplace_back(part.Current(), object);
  }
}

// Faces come with their edges shared. Other surfaces are sewn, to each other and to them.
void join_faces(Body& body, const Model& model, Reporter& reporter) {
  if (std::all_of(body.objects.begin(), body.objects.end(), [&](Index i) { return model.layout(i) != nullptr; })) {
    TopoDS_Shell shell;
    BRep_Builder().MakeShell(shell);
    for (const auto& [face, object] : body.faces) BRep_Builder().Add(shell, face);
    body.shape = shell;
    if (!body.is_closed || BRep_Tool::IsClosed(shell)) return;  // which it is not if a face with no area was left out
  }
  BRepBuilderAPI_Sewing sewing(2 * (body.widest_gap + 2 * edge_tolerance(model)));
  for (const auto& [face, object] : body.faces) sewing.Add(face);
  const handle<Stage> stage = new Stage(reporter, 0, sewn_share);
  sewing.Perform(stage->Start());
  body.shape = sewing.SewedShape();
  for (auto& [face, object] : body.faces) face = sewing.Modified(face);
}

// One object can have two closed shells, as a ball with a wall has. The larger holds the other.
std::optional<TopoDS_Solid> hollow_solid(const TopoDS_Shape& shape) {
  std::multimap<double, TopoDS_Solid, std::greater<>> by_size;
  for (TopExp_Explorer found(shape, TopAbs_SHELL); found.More(); found.Next()) {
    TopoDS_Shell shell = TopoDS::Shell(found.Current());
    if (!BRep_Tool::IsClosed(shell)) return std::nullopt;
    shell.Closed(true);
    Bnd_Box box;
    BRepBndLib::AddOptimal(shell, box);
    by_size.emplace(box.SquareExtent(), ShapeFix_Solid().SolidFromShell(shell));
  }
  if (by_size.size() != 2 || TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SHELL).More()) return std::nullopt;
  TopoDS_Solid solid = by_size.begin()->second;
  solid.Free(true);
  BRep_Builder().Add(solid, TopExp_Explorer(by_size.rbegin()->second, TopAbs_SHELL).Current().Reversed());
  return solid;
}

void build(Body& body, const Model& model, const std::vector<bool>& flipped, FaceBuilder& builder, Reporter& reporter) {
  for (const Index object : body.objects) {
    const std::optional<std::string> failure = failure_of([&] {
      if (model.object(object).shape.is_curve()) body.shape = edge_of(model, object);
      if (!body.shape.IsNull()) return;
      if (!has_area(model, object))
        return reporter.warn(no_place, model.name_of(object) + " has no area, and is left out");
      for (const TopoDS_Face& face : faces_of(model, object, flipped, builder, body.folded.contains(object)))
        body.faces.emplace_back(face, object);
    });
    if (failure) throw Error(fmt::format("{} cannot be written: {}", model.name_of(object), *failure));
    reporter.progress(sewn_share * object / model.object_count());
  }
  if (body.faces.empty()) return;
  join_faces(body, model, reporter);
  if (std::any_of(body.faces.begin(), body.faces.end(), [](const auto& face) { return has_only_holes(face.first); }))
    halve_closed_faces(body);
  if (!body.is_closed) return;
  if (const std::optional<TopoDS_Solid> hollow = body.objects.size() == 1 ? hollow_solid(body.shape) : std::nullopt) {
    body.shape = *hollow;
    return;
  }

  TopExp_Explorer found(body.shape, TopAbs_SHELL);
  TopoDS_Shell shell = found.More() ? TopoDS::Shell(found.Current()) : TopoDS_Shell();
  if (body.shape.ShapeType() == TopAbs_FACE) {
    BRep_Builder().MakeShell(shell);
    BRep_Builder().Add(shell, body.shape);
  }
  body.is_closed = !shell.IsNull() && body.shape.ShapeType() != TopAbs_COMPOUND && BRep_Tool::IsClosed(shell);
  if (!body.is_closed)
    return reporter.warn(no_place, model.name_of(body.objects[0]) +
                                       " is written as open surfaces: its edges cannot be sewn into a solid");
  shell.Closed(true);
  body.shape = ShapeFix_Solid().SolidFromShell(shell);
}

// A closed body that faces inward goes into the smallest solid around it.
void hollow_out(std::vector<Body>& bodies, const Model& model, const std::vector<bool>& flipped) {
  std::multimap<double, Body*> by_volume;
  for (Body& body : bodies) {
    if (body.shape.IsNull() || body.shape.ShapeType() != TopAbs_SOLID) continue;
    const Vec3 apex = model.object_hull(body.objects[0]).centre();
    double volume = 0;
    for (const Index i : body.objects) {
      for (Index p = model.first_patch(i); p < model.first_patch(i + 1); ++p)
        volume += (flipped[p] ? -1 : 1) * integrate(model, p, apex).volume;
    }
    by_volume.emplace(volume, &body);
  }
  for (auto inner = by_volume.begin(); inner != by_volume.lower_bound(0); ++inner) {
    Body& cavity = *inner->second;
    const gp_Pnt point = BRep_Tool::Pnt(TopoDS::Vertex(TopExp_Explorer(cavity.shape, TopAbs_VERTEX).Current()));
    for (auto outer = by_volume.lower_bound(-inner->first); outer != by_volume.end() && !cavity.is_cavity; ++outer) {
      Body& solid = *outer->second;
      if (BRepClass3d_SolidClassifier(solid.shape, point, model.weld_tolerance()).State() != TopAbs_IN) continue;
      solid.shape.Free(true);
      BRep_Builder().Add(solid.shape, TopExp_Explorer(cavity.shape, TopAbs_SHELL).Current().Reversed());
      solid.faces.insert(solid.faces.end(), cavity.faces.begin(), cavity.faces.end());
      cavity.is_cavity = true;
    }
  }
  std::erase_if(bodies, [](const Body& body) { return body.is_cavity || body.shape.IsNull(); });
}

// Builds the tree of groups and parts. A group that holds only one body is that part.
class TreeBuilder {
 public:
  TreeBuilder(const Model& model, const CadDocument& document, const std::vector<Body>& bodies)
      : model_(model),
        groups_(model.content().groups),
        shapes_(XCAFDoc_DocumentTool::ShapeTool(document.shapes->Main())),
        colors_(XCAFDoc_DocumentTool::ColorTool(document.shapes->Main())),
        labels_(groups_.size()),
        sizes_(groups_.size(), 0) {
    for (const Body& body : bodies) {
      for (Index g = group_of(body); g != no_index && sizes_[g]++ == 0;) g = groups_[g].parent;
    }
    for (const Body& body : bodies) add(body);
    shapes_->UpdateAssemblies();
  }

 private:
  Index group_of(const Body& body) const { return model_.object(body.objects[0]).group; }

  static void set_name(const TDF_Label& label, const std::string& name) {
    TDataStd_Name::Set(label, {name.c_str(), true});
  }

  void paint(const TDF_Label& label, Index object) const {
    const std::optional<Color>& color = model_.object(object).color;
    if (!color || label.IsNull()) return;
    colors_->SetColor(label,
                      Quantity_Color(color->red / 255.0, color->green / 255.0, color->blue / 255.0, Quantity_TOC_sRGB),
                      model_.object(object).shape.is_curve() ? XCAFDoc_ColorCurv : XCAFDoc_ColorSurf);
  }

  void put_in(Index group, const TDF_Label& label) {
    if (group == no_index) return;
    if (labels_[group].IsNull()) {
      labels_[group] = shapes_->NewShape();
      set_name(labels_[group], groups_[group].name);
      put_in(groups_[group].parent, labels_[group]);
    }
    shapes_->AddComponent(labels_[group], label, TopLoc_Location());
  }

  void add(const Body& body) {
    const Index first = body.objects[0];
    const Index group = group_of(body);
    const bool is_whole_group = group != no_index && sizes_[group] == 1;
    const TDF_Label label = shapes_->AddShape(body.shape, false);
    set_name(label, is_whole_group ? groups_[group].name : model_.name_of(first));
    const auto has_own_color = [&](const auto& face) {
      return model_.object(face.second).color != model_.object(first).color;
    };
    if (std::none_of(body.faces.begin(), body.faces.end(), has_own_color)) {
      paint(label, first);
    } else {
      for (const auto& [face, object] : body.faces) paint(shapes_->AddSubShape(label, face), object);
    }
    put_in(is_whole_group ? groups_[group].parent : group, label);
  }

  const Model& model_;
  const std::vector<Group>& groups_;
  handle<XCAFDoc_ShapeTool> shapes_;
  handle<XCAFDoc_ColorTool> colors_;
  std::vector<TDF_Label> labels_;   // by group
  std::vector<std::size_t> sizes_;  // by group: its bodies, and its groups that hold any
};

// Returns the number of solids that have faults as another program would get them.
int write_and_check(const CadDocument& document, const std::filesystem::path& file, Reporter& reporter) {
  STEPCAFControl_Writer writer;
  const handle<Stage> writing = new Stage(reporter, sewn_share, written_share);
  if (!writer.Transfer(document.shapes, STEPControl_AsIs, nullptr, writing->Start()) ||
      writer.Write(file.string().c_str()) != IFSelect_RetDone)
    throw Error("OpenCASCADE cannot write these shapes");
  STEPControl_Reader reader;
  const handle<Stage> reading = new Stage(reporter, written_share, 1);
  if (reader.ReadFile(file.string().c_str()) == IFSelect_RetDone) reader.TransferRoots(reading->Start());
  if (reader.NbShapes() == 0) throw Error("OpenCASCADE cannot read what it wrote");
  int faulty = 0;
  for (TopExp_Explorer solid(reader.OneShape(), TopAbs_SOLID); solid.More(); solid.Next()) {
    reporter.progress(1);
    faulty += BRepCheck_Analyzer(solid.Current()).IsValid() ? 0 : 1;
  }
  return faulty;
}

// OpenCASCADE writes names as UTF-8, and may break a line inside a letter. Older programs read only the escapes.
std::string with_escaped_letters(std::string_view text) {
  std::string escaped;
  char32_t letter = 0;
  int bytes_left = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x80) {
      escaped += c;
      continue;
    }
    const int marks = std::countl_one(byte);
    letter = (marks == 1 ? letter << 6 : 0) | (byte & 0x7FU >> marks);
    bytes_left = marks == 1 ? bytes_left - 1 : marks - 1;
    const auto code = static_cast<std::uint32_t>(letter);
    if (bytes_left == 0)
      escaped += code > 0xFFFF ? fmt::format(R"(\X4\{:08X}\X0\)", code) : fmt::format(R"(\X2\{:04X}\X0\)", code);
  }
  return escaped;
}

}  // namespace

std::string step_text(const Model& model, const std::filesystem::path& scratch, Reporter& reporter) {
  const Topology& topology = topology_of(model);
  const std::vector<bool>& flipped = topology.flipped;
  if (topology.has_doubled_sheet)
    reporter.warn(no_place,
                  "a surface lies on a copy of itself, and the two are written as a solid with nothing inside");
  std::vector<Body> bodies = bodies_of(model, topology.edges);
  FaceBuilder builder(model);
  for (Body& body : bodies) build(body, model, flipped, builder, reporter);
  hollow_out(bodies, model, flipped);
  if (bodies.empty()) throw Error("the scene has no surface or curve of any size");

  const CadDocument document;
  const TreeBuilder tree(model, document, bodies);
  int faulty = write_and_check(document, scratch, reporter);
  std::string text = read_bytes(scratch);
  if (faulty > 0) {  // some solids pass once each edge's curves are fitted to one speed
    failure_of([&] {
      for (const Body& body : bodies) BRepLib::SameParameter(body.shape, edge_tolerance(model));
      const int still_faulty = write_and_check(document, scratch, reporter);
      if (still_faulty < faulty) text = read_bytes(scratch);
      faulty = std::min(faulty, still_faulty);
    });
  }
  if (faulty > 0)
    reporter.warn(
        no_place,
        fmt::format("OpenCASCADE finds faults in {} of the solids: another program may have to heal them", faulty));
  return with_escaped_letters(text);
}

}  // namespace patchlab
