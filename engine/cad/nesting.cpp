#include "patchlab/cad/nesting.h"

#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepRepr_MappedItem.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_Representation.hxx>
#include <StepRepr_RepresentationMap.hxx>

#include <unordered_map>
#include <vector>

#include "patchlab/geometry/error.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

using opencascade::handle;

// Which assemblies use which parts and other assemblies, and how often.
class UseGraph {
 public:
  void add(const Standard_Transient* user, const Standard_Transient* used) {
    if (user == nullptr || used == nullptr) return;
    nodes_[user].uses.push_back(used);
    ++nodes_[used].users_left;
  }

  // How many times parts are placed in all, from the top assemblies down. One that holds itself is never reached.
  // A double, since the count can be far past any integer.
  double count_placed_parts() {
    std::vector<Node*> ready;
    for (auto& [entity, node] : nodes_) {
      if (node.users_left > 0) continue;
      node.copies = 1;
      ready.push_back(&node);
    }
    double placed = 0;
    while (!ready.empty()) {
      const Node& node = *ready.back();
      ready.pop_back();
      if (node.uses.empty()) placed += node.copies;
      for (const Standard_Transient* entity : node.uses) {
        Node& used = nodes_.at(entity);
        used.copies += node.copies;
        if (--used.users_left == 0) ready.push_back(&used);
      }
    }
    return placed;
  }

 private:
  struct Node {
    std::vector<const Standard_Transient*> uses;  // with repeats
    std::size_t users_left = 0;
    double copies = 0;
  };

  std::unordered_map<const Standard_Transient*, Node> nodes_;
};

void add_mapped_items(const StepRepr_Representation& user, UseGraph& graph) {
  for (int k = 1; user.Items() && k <= user.NbItems(); ++k) {
    const auto item = handle<StepRepr_MappedItem>::DownCast(user.ItemsValue(k));
    if (item && item->MappingSource()) graph.add(&user, item->MappingSource()->MappedRepresentation().get());
  }
}

void add_subfigures(const IGESBasic_SubfigureDef& user, UseGraph& graph) {
  for (int k = 1; k <= user.NbEntities(); ++k) {
    if (const auto use = handle<IGESBasic_SingularSubfigure>::DownCast(user.AssociatedEntity(k)))
      graph.add(&user, use->Subfigure().get());
  }
}

}  // namespace

void check_use_count(const Interface_InterfaceModel& model) {
  // STEP may state one use both between products and between shapes, so the two are counted apart.
  UseGraph products;
  UseGraph shapes;
  for (int number = 1; number <= model.NbEntities(); ++number) {
    const handle<Standard_Transient>& entity = model.Value(number);
    if (const auto use = handle<StepRepr_NextAssemblyUsageOccurrence>::DownCast(entity))
      products.add(use->RelatingProductDefinition().get(), use->RelatedProductDefinition().get());
    if (const auto shape = handle<StepRepr_Representation>::DownCast(entity)) add_mapped_items(*shape, shapes);
    if (const auto figure = handle<IGESBasic_SubfigureDef>::DownCast(entity)) add_subfigures(*figure, shapes);
  }
  if (std::max(products.count_placed_parts(), shapes.count_placed_parts()) > static_cast<double>(max_uses))
    throw Error("its nested assemblies are past the limit of 2,000,000 uses of parts");
}

}  // namespace patchlab
