#include "step_text.h"

#include <fmt/ranges.h>
#include <gtest/gtest.h>

namespace patchlab {
namespace {

std::string listed(const StepText::Names& names) { return fmt::format("({})", fmt::join(names, ",")); }
std::string listed(const Vec3& v) { return fmt::format("({:.17E},{:.17E},{:.17E})", v.x, v.y, v.z); }

}  // namespace

StepText::StepText() {
  const Names units{add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"),
                    add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")};
  context_ = add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(" + listed(units) +
                 ")REPRESENTATION_CONTEXT('',''))");
}

std::string StepText::add(const std::string& entity) {
  data_ += fmt::format("#{}={};\n", ++count_, entity);
  return fmt::format("#{}", count_);
}

std::string StepText::point(const Vec3& p) { return add("CARTESIAN_POINT(''," + listed(p) + ")"); }

std::string StepText::direction(const Vec3& d) { return add("DIRECTION(''," + listed(d) + ")"); }

std::string StepText::axes(const Vec3& origin, const Vec3& z, const Vec3& x) {
  const Names parts{point(origin), direction(z), direction(x)};
  return add(fmt::format("AXIS2_PLACEMENT_3D('',{})", fmt::join(parts, ",")));
}

std::string StepText::line(const Vec3& from, const Vec3& to) {
  const std::string vector = add("VECTOR(''," + direction(to - from) + ",1.)");
  return add("LINE(''," + point(from) + "," + vector + ")");
}

std::string StepText::circle(const Vec3& centre, double radius) {
  return add(fmt::format("CIRCLE('',{},{:.17E})", axes(centre), radius));
}

std::string StepText::vertex(const Vec3& p) {
  std::string& known = vertices_[{p.x, p.y, p.z}];
  if (known.empty()) known = add("VERTEX_POINT(''," + point(p) + ")");
  return known;
}

std::string StepText::edge(const Vec3& from, const Vec3& to, const std::string& curve) {
  const Names parts{vertex(from), vertex(to), curve};
  return add(fmt::format("EDGE_CURVE('',{},.T.)", fmt::join(parts, ",")));
}

std::string StepText::loop(const Names& edges) {
  Names uses;
  for (const std::string& edge : edges)
    uses.push_back(add("ORIENTED_EDGE('',*,*," + (edge[0] == '-' ? edge.substr(1) + ",.F.)" : edge + ",.T.)")));
  return add("FACE_BOUND(''," + add("EDGE_LOOP(''," + listed(uses) + ")") + ",.T.)");
}

std::string StepText::polygon(const std::vector<Vec3>& corners) {
  Names edges;
  for (std::size_t k = 0; k < corners.size(); ++k) edges.push_back(edge(corners[k], corners[(k + 1) % corners.size()]));
  return loop(edges);
}

std::string StepText::face(const std::string& surface, const Names& loops, bool same_sense) {
  return add(fmt::format("ADVANCED_FACE('',{},{},.{}.)", listed(loops), surface, same_sense ? 'T' : 'F'));
}

std::string StepText::sheet(const Names& faces) {
  return add("SHELL_BASED_SURFACE_MODEL('',(" + add("OPEN_SHELL(''," + listed(faces) + ")") + "))");
}

StepText::Product StepText::product(const std::string& name, const Names& items) {
  const std::string version =
      add("PRODUCT_DEFINITION_FORMATION('',''," + add(fmt::format("PRODUCT('{0}','{0}','',())", name)) + ")");
  Product made{add("PRODUCT_DEFINITION('',''," + version + ",$)"),
               add("SHAPE_REPRESENTATION(''," + listed(items) + "," + context_ + ")")};
  add("SHAPE_DEFINITION_REPRESENTATION(" + add("PRODUCT_DEFINITION_SHAPE('',''," + made.definition + ")") + "," +
      made.shape + ")");
  return made;
}

std::string StepText::use(const Product& assembly, const Product& part, const Vec3& at) {
  std::string occurrence =
      add(fmt::format("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)", assembly.definition, part.definition));
  const Names frames{axes(), axes(at)};
  const std::string placing = add(fmt::format(
      "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({})"
      "SHAPE_REPRESENTATION_RELATIONSHIP())",
      part.shape, assembly.shape, add(fmt::format("ITEM_DEFINED_TRANSFORMATION('','',{})", fmt::join(frames, ",")))));
  add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(" + placing + "," +
      add("PRODUCT_DEFINITION_SHAPE('',''," + occurrence + ")") + ")");
  return occurrence;
}

StepText::Product StepText::external(const std::string& file) {
  Product made = product("external", {});
  add(fmt::format("APPLIED_DOCUMENT_REFERENCE({},'',({}))", add("DOCUMENT_FILE('" + file + "','','',$,'',$)"),
                  made.definition));
  return made;
}

std::string StepText::text() const {
  return "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n" + data_ +
         "ENDSEC;\nEND-ISO-10303-21;\n";
}

std::string StepText::text_of(const Names& items) {
  product("part", items);
  return text();
}

std::string replaced_once(std::string text, std::string_view from, std::string_view to) {
  const std::size_t at = text.find(from);
  EXPECT_NE(at, std::string::npos) << from;
  return at == std::string::npos ? text : text.replace(at, from.size(), to);
}

}  // namespace patchlab
