#include "patchlab/io/step/write/write_step.h"

#include <fmt/chrono.h>

#include <ctime>
#include <map>
#include <set>

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/io/step/strings.h"
#include "patchlab/io/step/write/presentation.h"
#include "patchlab/scene/uses.h"

namespace patchlab::step {
namespace {

// OpenCASCADE, and so many programs, read no higher degree.
constexpr int most_readable_degree = 25;

struct WrittenProduct {
  Label definition;
  Label shape;  // its representation
  std::string name;
};

struct WrittenPart {
  std::shared_ptr<const InternalScene> content;
  std::optional<WrittenProduct> product;  // none if it has nothing of any size
  std::vector<Presentation::Styled> styled;
};

struct Occurrence {
  WrittenProduct product;
  Mat4 motion{1};  // neither mirrors nor scales
  const Use* use = nullptr;
  const WrittenPart* part = nullptr;
};

bool has_high_degree(const Item& item) {
  const int degree =
      item.shape.visit([](const Net& net) { return std::max(net.degree_u, net.degree_v); },
                       [](const Spline& spline) { return segment_degree(spline); },
                       [](const Revolution& revolution) { return segment_degree(revolution.profile); },
                       [](const Nurbs& nurbs) { return std::max(nurbs.knots[0].degree, nurbs.knots[1].degree); });
  return degree > most_readable_degree;
}

class SceneWriter {
 public:
  SceneWriter(const InternalScene& scene, std::vector<std::string>& warnings)
      : scene_(scene),
        warnings_(warnings),
        presentation_(out_),
        is_restyled_(scene.parts.size(), false),
        application_(out_.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")),
        origin_(out_.placement(Vec3(0), {0, 0, 1}, {1, 0, 0})) {
    out_.add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{})", application_);
    for (const Use& use : scene.uses) is_restyled_[use.part] = is_restyled_[use.part] || has_own_style(use);
  }

  std::string data() {
    bodies_ = bodies_of(scene_);
    presentation_.add_bodies(scene_, bodies_, false);
    for (const Body& body : bodies_) contents_[scene_.objects[body.members[0].object].group].bodies.push_back(&body);
    for (const Use& use : scene_.uses) contents_[use.group].uses.push_back(&use);
    for (Index g = 0; g < scene_.groups.size(); ++g) contents_[scene_.groups[g].parent].groups.push_back(g);
    const std::vector<Occurrence> tops = occurrences_in(no_index);
    if (tops.empty()) throw Error("the scene has no surface or curve of any size");
    if (tops.size() > 1 || tops[0].use != nullptr) write_assembly("", tops);
    presentation_.finish(context(0));
    return out_.text();
  }

 private:
  struct Contents {
    std::vector<const Body*> bodies;
    std::vector<const Use*> uses;
    std::vector<Index> groups;
  };

  void warn_once(const std::string& warning) {
    if (std::ranges::find(warnings_, warning) == warnings_.end()) warnings_.push_back(warning);
  }

  std::vector<Body> bodies_of(const InternalScene& part) {
    if (std::ranges::any_of(part.objects, has_high_degree))
      warn_once("many programs cannot read its surfaces and curves of a degree above 25");
    return write_bodies(part, out_, warnings_);
  }

  // In millimetres, with an uncertainty that covers the gap.
  Label context(double gap) {
    constexpr double least_uncertainty = 1e-7;
    const std::array units{out_.share("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"),
                           out_.share("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
                           out_.share("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")};
    const Label uncertainty =
        out_.share("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{},'distance_accuracy_value','')",
                   real(gap > least_uncertainty ? round_number_above(gap) : least_uncertainty), units[0]);
    return out_.share(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({}))GLOBAL_UNIT_ASSIGNED_CONTEXT({})"
        "REPRESENTATION_CONTEXT('',''))",
        uncertainty, list_of(units));
  }

  WrittenProduct write_product(const std::string& name, const Label& shape) {
    const Label product = out_.add("PRODUCT({0},{0},'',({1}))", encoded(name),
                                   out_.share("PRODUCT_CONTEXT('',{},'mechanical')", application_));
    out_.add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({}))", product);
    const Label version = out_.add("PRODUCT_DEFINITION_FORMATION('','',{})", product);
    const Label definition =
        out_.add("PRODUCT_DEFINITION('design','',{},{})", version,
                 out_.share("PRODUCT_DEFINITION_CONTEXT('part definition',{},'design')", application_));
    out_.add("SHAPE_DEFINITION_REPRESENTATION({},{})", out_.add("PRODUCT_DEFINITION_SHAPE('','',{})", definition),
             shape);
    return {definition, shape, name};
  }

  // Each kind of body has a kind of representation.
  WrittenProduct write_part(const std::string& name, std::span<const Body> bodies) {
    constexpr std::array types{"ADVANCED_BREP", "MANIFOLD_SURFACE", "GEOMETRICALLY_BOUNDED_WIREFRAME"};
    const Label units = context(std::ranges::max_element(bodies, {}, &Body::gap)->gap);
    std::vector<Label> shapes;
    for (std::size_t kind = 0; kind < types.size(); ++kind) {
      std::vector<Label> items{origin_};
      for (const Body& body : bodies) {
        if (body.kind == static_cast<Body::Kind>(kind)) items.push_back(body.label);
      }
      if (items.size() > 1)
        shapes.push_back(out_.add("{}_SHAPE_REPRESENTATION('',{},{})", types.at(kind), list_of(items), units));
    }
    if (shapes.size() == 1) return write_product(name, shapes[0]);
    const Label whole = out_.add("SHAPE_REPRESENTATION('',({}),{})", origin_, units);
    for (const Label& shape : shapes) out_.add("SHAPE_REPRESENTATION_RELATIONSHIP('','',{},{})", whole, shape);
    return write_product(name, whole);
  }

  // The first that was met, of those that differ from it only by rounding.
  double known_scale(double scale) {
    constexpr double rounding = 1e-12;
    const auto near = scales_.lower_bound(scale * (1 - rounding));
    return near != scales_.end() && *near <= scale * (1 + rounding) ? *near : *scales_.insert(scale).first;
  }

  // Few programs honour a placement that mirrors or scales, so that is done to the part itself.
  std::optional<Occurrence> occurrence_of(const Use& use) {
    const double scale = known_scale(scale_of(use.placement));
    const Vec3 factors(is_mirroring(use.placement) ? -scale : scale, scale, scale);
    const auto [known, is_new] = parts_.try_emplace({use.part, factors.x});
    WrittenPart& part = known->second;
    if (is_new) {
      part.content = scene_.parts[use.part];
      if (factors != Vec3(1))
        part.content =
            std::make_shared<const InternalScene>(copy_for(*part.content, {.placement = scaling(Vec3(0), factors)}));
      const std::vector<Body> bodies = bodies_of(*part.content);
      part.styled = presentation_.add_bodies(*part.content, bodies, is_restyled_[use.part]);
      if (!bodies.empty()) part.product = write_part(part_name(scene_, use.part), bodies);
      if (++variants_[use.part] == 2)
        warn_once("a part that is used both as it is and mirrored or scaled is written once for each");
    }
    if (!part.product) return std::nullopt;
    return Occurrence{*part.product, use.placement * scaling(Vec3(0), 1.0 / factors), &use, &part};
  }

  // A group that holds only one body is that part.
  std::vector<Occurrence> occurrences_in(Index group) {
    std::vector<Occurrence> all;
    const Contents& contents = contents_[group];
    all.reserve(contents.bodies.size());
    for (const Body* body : contents.bodies)
      all.push_back({write_part(name_of(scene_, body->members[0].object), {body, 1})});
    for (const Index inner : contents.groups) {
      const std::string& name = scene_.groups[inner].name;
      if (const Contents& held = contents_[inner];
          held.bodies.size() == 1 && held.uses.empty() && held.groups.empty()) {
        all.push_back({write_part(name, {held.bodies[0], 1})});
      } else if (const std::vector<Occurrence> members = occurrences_in(inner); !members.empty()) {
        all.push_back({write_assembly(name, members)});
      }
    }
    for (const Use* use : contents.uses) {
      if (std::optional<Occurrence> occurrence = occurrence_of(*use)) all.push_back(std::move(*occurrence));
    }
    return all;
  }

  WrittenProduct write_assembly(const std::string& name, std::span<const Occurrence> members) {
    std::vector<Label> places{origin_};
    for (const Occurrence& member : members)
      places.push_back(out_.placement(member.motion[3], member.motion[2], member.motion[0]));
    WrittenProduct assembly =
        write_product(name, out_.add("SHAPE_REPRESENTATION('',{},{})", list_of(places), context(0)));
    for (std::size_t k = 0; k < members.size(); ++k) {
      const auto& [product, motion, use, part] = members[k];
      const Label occurrence = out_.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{},'',{},{},$)", k + 1,
                                        encoded(use != nullptr && !use->name.empty() ? use->name : product.name),
                                        assembly.definition, product.definition);
      const Label shape = out_.add("PRODUCT_DEFINITION_SHAPE('','',{})", occurrence);
      const Label placing = out_.add(
          "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({})"
          "SHAPE_REPRESENTATION_RELATIONSHIP())",
          product.shape, assembly.shape, out_.add("ITEM_DEFINED_TRANSFORMATION('','',{},{})", origin_, places[k + 1]));
      out_.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({},{})", placing, shape);
      if (use == nullptr || !has_own_style(*use)) continue;
      const Label own = out_.add("SHAPE_REPRESENTATION('',({}),{})", places[k + 1], context(0));
      out_.add("SHAPE_DEFINITION_REPRESENTATION({},{})", shape, own);
      presentation_.add_use(*use, *part->content, part->styled, own);
    }
    return assembly;
  }

  const InternalScene& scene_;
  std::vector<std::string>& warnings_;
  EntityWriter out_;
  Presentation presentation_;
  std::vector<bool> is_restyled_;  // by part: some use of it has a style
  Label application_;
  Label origin_;
  std::vector<Body> bodies_;                               // of the scene's own objects
  std::map<Index, Contents> contents_;                     // by group
  std::map<std::pair<Index, double>, WrittenPart> parts_;  // by part and scale, which is negative for a mirror
  std::set<double> scales_{1};
  std::map<Index, int> variants_;  // how often each part is written
};

}  // namespace

std::string write_step(const InternalScene& scene, std::vector<std::string>& warnings) {
  const std::string header = fmt::format(
      "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','{:%Y-%m-%dT%H:%M:%S}',(''),(''),'PatchLab',"
      "'PatchLab','');\n"
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n",
      fmt::gmtime(std::time(nullptr)));
  return header + SceneWriter(scene, warnings).data() + "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace patchlab::step
