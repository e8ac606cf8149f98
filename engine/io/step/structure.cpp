#include "patchlab/io/step/structure.h"

#include <algorithm>

namespace patchlab::step {
namespace {

// What a property, or the shape that is a property, belongs to.
Node subject_of(const Node& property) { return property.own("PROPERTY_DEFINITION", 0)[2]; }

void link_shapes(const Exchange& file, Structure& structure) {
  for (const Node& link : file.all_of({"SHAPE_DEFINITION_REPRESENTATION"})) {
    const Node subject = subject_of(link[0]);
    if (!is_shape(link[1])) continue;
    if (subject.is("SHAPE_ASPECT")) structure.aspect_shapes.add(subject_of(subject[2]), link[1]);
    if (is_definition(subject)) structure.shapes.add(subject, link[1]);
    if (is_definition(subject) || subject.is("NEXT_ASSEMBLY_USAGE_OCCURRENCE")) structure.owners.add(link[1], subject);
  }
  std::unordered_set<const Entity*> placings;
  for (const Node& link : file.all_of({"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"})) {
    if (!subject_of(link[1]).is("NEXT_ASSEMBLY_USAGE_OCCURRENCE")) continue;
    structure.placings.add(subject_of(link[1]), link[0]);
    placings.insert(link[0].entity());
  }
  for (const Node& link : file.all_of({"SHAPE_REPRESENTATION_RELATIONSHIP"})) {
    if (placings.contains(link.entity()) || !is_shape(related(link, 0)) || !is_shape(related(link, 1))) continue;
    if (transformation_of(link)) {
      structure.placed_shapes.add(related(link, 1), link);
    } else {
      structure.companions.add(related(link, 0), related(link, 1));
      structure.companions.add(related(link, 1), related(link, 0));
    }
  }
}

// AP214 and AP242 assign a document to a definition or to its shape. AP203 has a kind of definition that lists them.
void link_files(const Exchange& file, Structure& structure) {
  Links names;
  for (const Node& assignment : file.all_of({"APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"})) {
    for (const Node& document : assignment[3].items())
      names.add(document, assignment[0].raw_text().empty() ? assignment[2][0] : assignment[0]);
  }
  const auto add = [&](const Node& definition, const Node& document) {
    if (names.first_of(document) || document.is("DOCUMENT_FILE"))
      structure.files.add(definition, names.first_of(document) ? names.first_of(document) : document[0]);
  };
  Links referrers;  // from a document
  for (const Node& reference : file.all_of({"APPLIED_DOCUMENT_REFERENCE"})) {
    for (const Node& definition : reference[2].items()) {
      add(definition, reference[0]);
      referrers.add(reference[0], definition);
    }
  }
  for (const Node& link : file.all_of({"PROPERTY_DEFINITION_REPRESENTATION"}))
    add(structure.owners.first_of(link[1]), subject_of(link[0]));
  // A document may itself be a product, whose definition lists its files.
  Links documents;
  for (const Node& link : file.all_of({"DOCUMENT_PRODUCT_EQUIVALENCE"})) documents.add(link[3], link[2]);
  for (const Node& definition : file.all_of({"PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"})) {
    std::span<const Node> holders(&definition, 1);
    for (const Node& level : {definition, definition[2], definition[2][2]}) {  // its version, and its product
      if (documents.first_of(level)) holders = referrers.of(documents.first_of(level));
    }
    for (const Node& holder : holders) {
      for (const Node& document : definition[4].items())
        structure.files.add(holder, names.first_of(document) ? names.first_of(document) : document[0]);
    }
  }
}

}  // namespace

bool is_definition(const Node& node) {
  return node.is_any({"PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"});
}

bool is_shape(const Node& representation) {
  const auto names_a_shape = [](std::string_view type) {
    return type.find("SHAPE_REPRESENTATION") != std::string_view::npos;
  };
  return items_of(representation).is_list() && !representation.is("DRAUGHTING_MODEL") &&
         (representation.is("REPRESENTATION") || std::ranges::any_of(representation.types(), names_a_shape));
}

Structure::Structure(const Exchange& file)
    : definitions(file.all_of({"PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"})) {
  link_shapes(file, *this);
  for (const Node& occurrence : file.all_of({"NEXT_ASSEMBLY_USAGE_OCCURRENCE"})) {
    if (!is_definition(assembly_of(occurrence))) continue;
    occurrences.add(assembly_of(occurrence), occurrence);
    components.insert(component_of(occurrence).entity());
  }
  link_files(file, *this);
}

}  // namespace patchlab::step
