#include "patchlab/io/cad/assembly.h"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/moving.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

// A use, a solid within its part, and the group of a face's patches each take one more level.
constexpr int most_assembly_depth = max_group_depth - 4;

using Overrides = std::vector<const StyleOverride*>;

struct Appearance {
  std::optional<Color> color;
  double opacity = 1;
  bool hidden = false;

  bool operator==(const Appearance&) const = default;
};

// Of each of the part's objects. `inherited` is from the assemblies above the use, and `own` is the use's.
std::vector<Appearance> appearances(const Product& product, std::span<const Item> objects, const CadStyle& inherited,
                                    const CadStyle& own, const Overrides& overrides) {
  std::vector<CadStyle> styles(objects.size(), product.style.or_else(inherited));
  const auto apply = [&](Index first, Index end, const CadStyle& style) {
    for (Index i = first; i < end; ++i) styles[i] = style.or_else(styles[i]);
  };
  for (const bool innermost : {false, true}) {
    for (const StyledRun& run : product.runs) {
      if (run.is_innermost == innermost) apply(run.first, run.end, run.style);
    }
    if (!innermost) apply(0, static_cast<Index>(styles.size()), own);
    for (const StyleOverride* override : overrides) {
      for (const StyledRun& run : product.runs) {
        if (run.is_innermost == innermost && run.entity == override->entity) apply(run.first, run.end, override->style);
      }
    }
  }
  std::vector<Appearance> all;
  for (std::size_t i = 0; i < styles.size(); ++i) {
    const bool is_curve = objects[i].shape.is_curve();
    all.push_back({is_curve ? styles[i].curves : styles[i].surfaces, is_curve ? 1 : styles[i].opacity.value_or(1),
                   styles[i].hidden});
  }
  return all;
}

void paint(std::span<Item> objects, std::span<const Appearance> looks) {
  for (std::size_t i = 0; i < objects.size(); ++i)
    std::tie(objects[i].color, objects[i].opacity, objects[i].hidden) =
        std::tie(looks[i].color, looks[i].opacity, looks[i].hidden);
}

// If all of a part is hidden, its use is, so that one click shows it.
bool take_hiding(std::vector<Appearance>& looks) {
  if (!std::ranges::all_of(looks, &Appearance::hidden)) return false;
  for (Appearance& look : looks) look.hidden = false;
  return true;
}

std::array<double, 4> key_of(const CadStyle& style) {
  const auto number = [](const std::optional<Color>& c) {
    return c ? 1.0 * (c->red << 16 | c->green << 8 | c->blue) : -1;
  };
  return {number(style.surfaces), number(style.curves), style.opacity.value_or(-1), style.hidden ? 1.0 : 0.0};
}

class Assembler {
 public:
  explicit Assembler(std::deque<Product>& products) : products_(products) {}

  InternalScene assemble(std::vector<Component> roots) {
    Product& top = products_.emplace_back(Product{std::move(roots)});
    // An assembly of one component makes a group and no use, and even chains of those are few.
    constexpr double most_visits = 4.0 * max_uses;
    if (const Facts& all = study(top); all.leaves > max_uses || all.visits > most_visits) refuse_count();
    // NOLINTNEXTLINE(modernize-loop-convert): gathering adds products
    for (std::size_t k = 0, count = products_.size(); k < count; ++k) gather_loose_surfaces(products_[k]);
    for (const Component& component : top.components) place(component, Mat4(1), no_index, {}, 0);
    // Sheets that are listed apart may well close together, so a file of nothing else is one part.
    const bool has_only_sheets = scene_.uses.size() == scene_.parts.size() &&
                                 std::ranges::none_of(facts_, [](const auto& entry) { return entry.second.has_solid; });
    return scene_.uses.size() == 1 || has_only_sheets ? flattened(std::move(scene_)) : std::move(scene_);
  }

 private:
  // The style of the assemblies above a use, its own, and what is overridden in it.
  using LookKey = std::tuple<std::array<double, 4>, std::array<double, 4>, Overrides>;

  struct Facts {
    // Below it, as doubles, since they can be far past any integer.
    double leaves = 0;
    double visits = 1;
    bool holds_anything = false;
    bool has_solid = false;
    std::size_t references = 0;  // by components, however often those are placed
    // Its objects as they look by themselves, once it has been used.
    std::shared_ptr<const InternalScene> plain;
    std::vector<Appearance> plain_looks;
    Index plain_part = no_index;
    std::map<LookKey, Use> looks;
  };

  [[noreturn]] static void refuse_count() {
    throw Error("its nested assemblies are past the limit of 2,000,000 uses of parts");
  }

  Facts& study(Product& product) {
    const auto [entry, is_new] = facts_.try_emplace(&product);
    Facts& facts = entry->second;
    ++facts.references;
    if (!is_new) return facts;
    InternalScene& part = product.part;
    facts.has_solid = !part.groups.empty();
    facts.holds_anything = !part.objects.empty();
    facts.leaves = facts.holds_anything || product.components.empty() ? 1 : 0;
    const auto is_in_solid = [](const Item& item) { return item.group != no_index; };
    if (part.groups.size() == 1 && !part.name.empty() && std::ranges::all_of(part.objects, is_in_solid))
      remove_groups(part, {true});
    if (!facts.has_solid && part.objects.size() == 1 && !part.name.empty()) part.objects[0].name = part.name;
    for (const Component& component : product.components) {
      const Facts& inner = study(*component.product);
      facts.leaves += inner.leaves;
      facts.visits += inner.visits;
      facts.holds_anything = facts.holds_anything || inner.holds_anything;
    }
    return facts;
  }

  // IGES lists the faces of a sheet one by one, and so do some STEP files.
  bool is_loose_surface(const Component& component) {
    const Product& product = *component.product;
    const Facts& facts = facts_[&product];
    return product.components.empty() && !facts.has_solid && facts.references == 1 && component.overrides.empty() &&
           (product.part.objects.size() <= 1 || component.name.empty());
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
      std::vector<Item> objects = std::exchange(component.product->part.objects, {});
      if (objects.empty()) continue;
      if (run == nullptr) assembly.components.push_back({run = &products_.emplace_back()});
      facts_[run].holds_anything = true;
      run->part.name = run->part.objects.empty() ? component.name : "";
      const std::vector<Appearance> looks = appearances(*component.product, objects, {}, component.style, {});
      const Mat4 motion = checked_placement(component.motion);
      for (std::size_t i = 0; i < objects.size(); ++i) {
        Geometry& shape = objects[i].shape;
        if (motion != Mat4(1)) shape = moved(std::move(shape), motion);
        if (is_mirroring(motion) && !shape.is_curve()) shape = flipped(shape);
        const auto& [color, opacity, hidden] = looks[i];
        const auto number = static_cast<Index>(run->part.objects.size());
        run->runs.push_back({nullptr,
                             number,
                             number + 1,
                             {color, color, opacity < 1 ? std::optional(opacity) : std::nullopt, hidden},
                             true});
        run->part.objects.push_back(std::move(objects[i]));
      }
    }
  }

  Index add_part(std::shared_ptr<const InternalScene> part) {
    if ((patches_ += stored_patch_count(*part)) > max_patches)
      throw Error("the file is past the limit of 2,000,000 patches");
    scene_.parts.push_back(std::move(part));
    return static_cast<Index>(scene_.parts.size() - 1);
  }

  // A use can give all of its part one colour or one opacity. Any other look takes a copy of the part.
  Use use_of(Product& product, const CadStyle& inherited, const CadStyle& own, const Overrides& overrides) {
    Facts& facts = facts_[&product];
    if (!facts.plain) {
      facts.plain_looks = appearances(product, product.part.objects, {}, {}, {});
      take_hiding(facts.plain_looks);
      paint(product.part.objects, facts.plain_looks);
      facts.plain = std::make_shared<const InternalScene>(std::exchange(product.part, {}));
    }
    const auto [known, is_new] = facts.looks.try_emplace({key_of(inherited), key_of(own), overrides});
    Use& use = known->second;
    if (!is_new) return use;
    std::vector<Appearance> looks = appearances(product, facts.plain->objects, inherited, own, overrides);
    use.hidden = take_hiding(looks);
    const auto is_plain = [&](auto field) { return std::ranges::equal(looks, facts.plain_looks, {}, field, field); };
    const auto is_even = [&](auto field) {
      return std::ranges::count(looks, looks[0].*field, field) == std::ssize(looks);
    };
    if (!is_plain(&Appearance::hidden) || !(is_plain(&Appearance::color) || is_even(&Appearance::color)) ||
        !(is_plain(&Appearance::opacity) || is_even(&Appearance::opacity))) {
      InternalScene copy = *facts.plain;
      paint(copy.objects, looks);
      use.part = add_part(std::make_shared<const InternalScene>(std::move(copy)));
      return use;
    }
    if (facts.plain_part == no_index) facts.plain_part = add_part(facts.plain);
    use.part = facts.plain_part;
    if (!is_plain(&Appearance::color)) use.color = looks[0].color;
    if (!is_plain(&Appearance::opacity)) use.opacity = looks[0].opacity;
    return use;
  }

  void place(const Component& component, Mat4 motion, Index group, const CadStyle& inherited, int depth) {
    Product& product = *component.product;
    const Facts& facts = facts_[&product];
    if (!facts.holds_anything) return;
    motion *= component.motion;
    CadStyle own = component.style;
    const std::size_t overridden_above = overrides_.size();
    for (const StyleOverride* override : component.overrides) {
      if (++components_passed_[override] != override->components) continue;
      if (override->entity == nullptr) own = override->style.or_else(own);
      if (override->entity != nullptr) overrides_.push_back(override);
    }
    if (scene_.groups.size() >= max_uses) refuse_count();
    if (!product.components.empty() && depth < most_assembly_depth && !component.name.empty()) {
      scene_.groups.push_back({component.name, group});
      group = static_cast<Index>(scene_.groups.size() - 1);
    }
    CadStyle passed_on = own.or_else(product.style).or_else(inherited);
    passed_on.curves = passed_on.surfaces;
    for (const Component& inner : product.components) place(inner, motion, group, passed_on, depth + 1);
    if (facts.plain || !product.part.objects.empty()) {
      Use& use = scene_.uses.emplace_back(use_of(product, inherited, own, overrides_));
      use.placement = checked_placement(motion);
      use.name = facts.has_solid || facts.plain->objects.size() > 1 ? component.name : "";
      use.group = group;
    }
    overrides_.resize(overridden_above);
    for (const StyleOverride* override : component.overrides) --components_passed_[override];
  }

  std::deque<Product>& products_;
  std::unordered_map<const Product*, Facts> facts_;
  // On the way down to the component that is being placed.
  std::unordered_map<const StyleOverride*, std::size_t> components_passed_;
  Overrides overrides_;
  std::size_t patches_ = 0;
  InternalScene scene_{.up = UpAxis::z, .unit = Unit::millimetre};
};

}  // namespace

CadStyle CadStyle::or_else(const CadStyle& outer) const {
  return {surfaces ? surfaces : outer.surfaces, curves ? curves : outer.curves, opacity ? opacity : outer.opacity,
          hidden || outer.hidden};
}

InternalScene assembled(std::vector<Component> roots, std::deque<Product>& products) {
  return Assembler(products).assemble(std::move(roots));
}

}  // namespace patchlab
