#include "patchlab/cad/assembly.h"

#include <NCollection_Sequence.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <map>
#include <set>

#include "patchlab/cad/parts.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/io/cad/assembly.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

Mat4 to_matrix(const gp_Trsf& motion) {
  Mat4 matrix(1);
  for (int k = 0; k < 12; ++k) matrix[k % 4][k / 4] = motion.Value(k / 4 + 1, k % 4 + 1);
  return matrix;
}

class AssemblyReader {
 public:
  AssemblyReader(const CadDocument& document, Reporter& reporter) : document_(document), parts_(document, reporter) {}

  InternalScene read() {
    NCollection_Sequence<TDF_Label> labels;
    XCAFDoc_DocumentTool::ShapeTool(document_.shapes->Main())->GetFreeShapes(labels);
    std::vector<Component> roots;
    for (const TDF_Label& root : labels) roots.push_back(component_at(root, 0));
    for (Component& root : roots) root.motion = scaling(Vec3(0), Vec3(document_.scale)) * root.motion;
    return assembled(std::move(roots), products_);
  }

 private:
  CadStyle style_on(const TDF_Label& label) const { return {parts_.color_on(label), parts_.color_on(label, true)}; }

  // A use of a part may have a colour of its own, but its name is a serial number unless it holds the part's.
  Component component_at(const TDF_Label& use, int depth) {
    TDF_Label label = use;
    const bool refers = XCAFDoc_ShapeTool::GetReferredShape(use, label);
    const std::string own = parts_.name_on(use);
    const std::string name = own.find(parts_.name_on(label)) != std::string::npos ? own : parts_.name_on(label);
    Component component{&product_at(label, name, depth), Mat4(1), name, style_on(use)};
    if (!refers) return component;
    const TopLoc_Location location = XCAFDoc_ShapeTool::GetLocation(use);
    component.motion = to_matrix(location.Transformation());
    if (const auto more =
            location.IsIdentity() ? document_.placements.end() : document_.placements.find(location.FirstDatum().get());
        more != document_.placements.end()) {
      component.motion *= scaling(Vec3(0), Vec3(more->second.scale));
      component.style.hidden = more->second.hidden;
    }
    return component;
  }

  Product& product_at(const TDF_Label& label, const std::string& name, int depth) {
    Product*& known = by_tag_[label.Tag()];
    if (being_read_.contains(known)) throw Error("an assembly holds itself");
    if (known != nullptr) return *known;
    if (depth > most_product_depth) throw Error("its assemblies are nested past the limit of 1,024 levels");
    Product& product = *(known = &products_.emplace_back());
    product.style = style_on(label);
    product.style.hidden = document_.entity_of(XCAFDoc_ShapeTool::GetShape(label)).hidden;
    if (!XCAFDoc_ShapeTool::IsAssembly(label)) read_part(product, label, name);
    NCollection_Sequence<TDF_Label> components;
    XCAFDoc_ShapeTool::GetComponents(label, components);
    being_read_.insert(&product);
    for (const TDF_Label& component : components) product.components.push_back(component_at(component, depth + 1));
    being_read_.erase(&product);
    return product;
  }

  void read_part(Product& product, const TDF_Label& label, const std::string& name) {
    CadPart read = parts_.read(label, name);
    if ((patches_ += read.patches) > max_patches) throw Error("the file is past the limit of 2,000,000 patches");
    InternalScene& part = product.part = std::move(read.content);
    part.name = parts_.name_on(label).empty() ? name : parts_.name_on(label);
    for (Index i = 0; i < part.objects.size(); ++i) {
      const Item& item = part.objects[i];
      product.runs.push_back({nullptr, i, i + 1, {item.color, item.color}, true});
    }
  }

  const CadDocument& document_;
  PartReader parts_;
  std::deque<Product> products_;
  std::map<int, Product*> by_tag_;  // of their labels
  std::set<const Product*> being_read_;
  std::size_t patches_ = 0;
};

}  // namespace

InternalScene scene_of(const CadDocument& document, Reporter& reporter) {
  return AssemblyReader(document, reporter).read();
}

}  // namespace patchlab
