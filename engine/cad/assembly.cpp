#include "patchlab/cad/assembly.h"

#include <NCollection_Sequence.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <algorithm>
#include <deque>
#include <map>

#include "patchlab/cad/faces.h"
#include "patchlab/cad/parts.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

// A use, a solid within its part, and the group of a face's patches each take one more level.
constexpr int most_assembly_depth = max_group_depth - 4;

struct Colors {
  std::optional<Color> surfaces;
  std::optional<Color> curves;

  const std::optional<Color>& of(const Item& item) const { return item.shape.is_curve() ? curves : surfaces; }
  Colors or_else(const Colors& other) const {
    return {surfaces ? surfaces : other.surfaces, curves ? curves : other.curves};
  }
  bool operator==(const Colors&) const = default;
};

struct Product;

// One place of a product in an assembly.
struct Component {
  Product* product;
  gp_Trsf motion;
  std::string name;
  Colors colors;
};

// An assembly, which has components, or a part.
struct Product {
  // How the scene shows the part when it is used with these colours.
  struct Look {
    Colors colors;
    Index part;
    std::optional<Color> color;
  };

  std::vector<Component> components;
  InternalScene part;
  Colors colors;
  bool is_assembly = false;
  bool has_solid = false;
  bool is_being_read = false;
  std::size_t references = 0;   // by components, however often those are placed
  Index plain_part = no_index;  // in the scene, with its own colours
  std::vector<Look> looks;
};

Mat4 to_matrix(const gp_Trsf& motion) {
  Mat4 matrix(1);
  for (int k = 0; k < 12; ++k) matrix[k % 4][k / 4] = motion.Value(k / 4 + 1, k % 4 + 1);
  return matrix;
}

// IGES lists the faces of a sheet one by one, and so do some STEP files.
bool is_loose_surface(const Component& component) {
  const Product& product = *component.product;
  return !product.is_assembly && !product.has_solid && product.references == 1 &&
         (product.part.objects.size() <= 1 || component.name.empty());
}

class AssemblyReader {
 public:
  AssemblyReader(const CadDocument& document, Reporter& reporter) : document_(document), parts_(document, reporter) {}

  InternalScene read() {
    NCollection_Sequence<TDF_Label> roots;
    XCAFDoc_DocumentTool::ShapeTool(document_.shapes->Main())->GetFreeShapes(roots);
    Product& top = products_.emplace_back();
    for (const TDF_Label& root : roots) top.components.push_back(component_at(root, 0));
    // NOLINTNEXTLINE(modernize-loop-convert): gathering adds products
    for (std::size_t k = 0, count = products_.size(); k < count; ++k) gather_loose_surfaces(products_[k]);
    for (const Component& component : top.components) place(component, {}, no_index, {}, 0);
    // Sheets that are listed apart may well close together, so a file of nothing else is one part.
    const bool has_only_sheets =
        scene_.uses.size() == scene_.parts.size() && std::ranges::none_of(products_, &Product::has_solid);
    return scene_.uses.size() == 1 || has_only_sheets ? flattened(std::move(scene_)) : std::move(scene_);
  }

 private:
  Colors colors_on(const TDF_Label& label) const { return {parts_.color_on(label), parts_.color_on(label, true)}; }

  // A use of a part may have a colour of its own, but its name is a serial number unless it holds the part's.
  Component component_at(const TDF_Label& use, int depth) {
    TDF_Label label = use;
    const bool refers = XCAFDoc_ShapeTool::GetReferredShape(use, label);
    const std::string own = parts_.name_on(use);
    const std::string name = own.find(parts_.name_on(label)) != std::string::npos ? own : parts_.name_on(label);
    Product& product = product_at(label, name, depth);
    ++product.references;
    return {&product, refers ? XCAFDoc_ShapeTool::GetLocation(use).Transformation() : gp_Trsf(), name,
            colors_on(use).or_else(product.colors)};
  }

  Product& product_at(const TDF_Label& label, const std::string& name, int depth) {
    Product*& known = by_tag_[label.Tag()];
    if (known != nullptr && known->is_being_read) throw Error("an assembly holds itself");
    if (known != nullptr) return *known;
    if (depth > 16 * max_group_depth) throw Error("its assemblies are nested past the limit of 1,024 levels");
    Product& product = *(known = &products_.emplace_back());
    product.colors = colors_on(label);
    product.is_assembly = product.is_being_read = XCAFDoc_ShapeTool::IsAssembly(label);
    if (!product.is_assembly) read_part(product, label, name);
    NCollection_Sequence<TDF_Label> components;
    if (product.is_assembly) XCAFDoc_ShapeTool::GetComponents(label, components);
    for (const TDF_Label& component : components) product.components.push_back(component_at(component, depth + 1));
    product.is_being_read = false;
    return product;
  }

  void read_part(Product& product, const TDF_Label& label, const std::string& name) {
    CadPart read = parts_.read(label, name);
    if ((patches_ += read.patches) > max_patches) throw Error("the file is past the limit of 2,000,000 patches");
    InternalScene& part = product.part = std::move(read.content);
    part.name = parts_.name_on(label).empty() ? name : parts_.name_on(label);
    product.has_solid = !part.groups.empty();
    const auto is_in_solid = [](const Item& item) { return item.group != no_index; };
    if (part.groups.size() == 1 && !name.empty() && std::ranges::all_of(part.objects, is_in_solid))
      remove_groups(part, {true});
    if (!product.has_solid && part.objects.size() == 1 && !name.empty()) part.objects[0].name = name;
  }

  // Each run of them becomes one part, so that they can be sewn.
  void gather_loose_surfaces(Product& assembly) {
    Product* run = nullptr;
    for (Component& component : std::exchange(assembly.components, {})) {
      if (!is_loose_surface(component)) {
        assembly.components.push_back(std::move(component));
        run = nullptr;
        continue;
      }
      if (run == nullptr) assembly.components.push_back({run = &products_.emplace_back()});
      run->part.name = run->part.objects.empty() ? component.name : "";
      for (Item& item : std::exchange(component.product->part.objects, {})) {
        transform(*item.shape.as<Nurbs>(), component.motion);
        if (!item.color) item.color = component.colors.of(item);
        run->part.objects.push_back(std::move(item));
      }
    }
  }

  Index add_part(InternalScene part, const Colors& colors) {
    for (Item& item : part.objects) item.color = item.color ? item.color : colors.of(item);
    scene_.parts.push_back(std::make_shared<const InternalScene>(std::move(part)));
    return static_cast<Index>(scene_.parts.size() - 1);
  }

  // A face's own colour wins over that of a use. Where it has to, that takes a copy of the part.
  Product::Look look_of(Product& product, const Colors& colors) {
    if (const auto known = std::ranges::find(product.looks, colors, &Product::Look::colors);
        known != product.looks.end())
      return *known;
    const std::vector<Item>& items = product.part.objects;
    const auto shown = [&](const Item& item) { return item.color ? item.color : colors.of(item); };
    const bool is_plain = std::ranges::all_of(
        items, [&](const Item& item) { return item.color || shown(item) == product.colors.of(item); });
    const bool is_even = std::ranges::all_of(items, [&](const Item& item) { return shown(item) == shown(items[0]); });
    if (!is_plain && !is_even) return product.looks.emplace_back(Product::Look{colors, add_part(product.part, colors)});
    if (product.plain_part == no_index) product.plain_part = add_part(product.part, product.colors);
    return product.looks.emplace_back(
        Product::Look{colors, product.plain_part, is_plain ? std::nullopt : shown(items[0])});
  }

  void place(const Component& component, gp_Trsf motion, Index group, const std::optional<Color>& inherited,
             int depth) {
    motion *= component.motion;
    Product& product = *component.product;
    const Colors colors = component.colors.or_else({inherited, inherited});
    if (scene_.uses.size() >= max_uses || scene_.groups.size() >= max_uses)
      throw Error("its nested assemblies are past the limit of 2,000,000 uses of parts");
    if (product.is_assembly && depth < most_assembly_depth && !component.name.empty()) {
      scene_.groups.push_back({component.name, group});
      group = static_cast<Index>(scene_.groups.size() - 1);
    }
    for (const Component& inner : product.components) place(inner, motion, group, colors.surfaces, depth + 1);
    if (product.part.objects.empty()) return;
    const Product::Look look = look_of(product, colors);
    const bool is_named = product.has_solid || product.part.objects.size() > 1;
    scene_.uses.push_back({look.part, to_matrix(motion), is_named ? component.name : "", look.color, false, group});
  }

  const CadDocument& document_;
  PartReader parts_;
  std::deque<Product> products_;
  std::map<int, Product*> by_tag_;  // of their labels
  std::size_t patches_ = 0;
  InternalScene scene_{.up = UpAxis::z, .unit = Unit::millimetre};
};

}  // namespace

InternalScene scene_of(const CadDocument& document, Reporter& reporter) {
  return AssemblyReader(document, reporter).read();
}

}  // namespace patchlab
