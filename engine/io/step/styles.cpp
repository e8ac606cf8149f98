#include "patchlab/io/step/styles.h"

#include <algorithm>
#include <unordered_set>

#include "patchlab/io/scene_builder.h"
#include "patchlab/io/text.h"

namespace patchlab::step {
namespace {

// A fault in a style costs only that style, so nothing here throws.
std::optional<double> number_or_none(const Node& node) {
  try {
    return node.is_number() ? std::optional(node.number()) : std::nullopt;
  } catch (const ParseError&) {
    return std::nullopt;
  }
}

std::optional<Color> read_color(const Node& color) {
  if (color.is("COLOUR_RGB")) {
    Vec3 shares;
    for (int k = 0; k < 3; ++k) shares[k] = number_or_none(color.own("COLOUR_RGB", 1)[k]).value_or(0);
    constexpr double surely_bytes = 1.5;  // some programs count to 255
    return color_from_shares(max_norm(shares) > surely_bytes ? shares / 255.0 : shares);
  }
  // In the order in which bits count red, green and blue.
  constexpr std::array<std::string_view, 8> names{"black", "red",     "green", "yellow",
                                                  "blue",  "magenta", "cyan",  "white"};
  const auto k = std::ranges::find(names, lower_case(color.own("PRE_DEFINED_ITEM", 0)[0].raw_text())) - names.begin();
  return k < std::ssize(names) ? std::optional(color_from_shares(Vec3(k & 1, k >> 1 & 1, k >> 2))) : std::nullopt;
}

CadStyle read_side_style(const Node& side) {
  CadStyle style;
  std::optional<Color> rendered;
  for (const Node& element : side[1].items()) {
    for (const Node& fill : element.is("SURFACE_STYLE_FILL_AREA") ? element[0][1].items() : std::vector<Node>()) {
      if (fill.is("FILL_AREA_STYLE_COLOUR")) style.surfaces = read_color(fill[1]);
    }
    if (!element.is_any({"SURFACE_STYLE_RENDERING", "SURFACE_STYLE_RENDERING_WITH_PROPERTIES"})) continue;
    rendered = read_color(element[1]);
    for (const Node& property : element[2].items()) {
      if (property.is("SURFACE_STYLE_TRANSPARENT"))
        style.opacity = 1 - std::clamp(number_or_none(property[0]).value_or(0), 0.0, 1.0);
    }
  }
  if (!style.surfaces) style.surfaces = rendered;
  // A face that is painted for itself does not take its solid's transparency.
  if (style.surfaces && !style.opacity) style.opacity = 1;
  return style;
}

CadStyle read_assignment(const Node& assignment) {
  CadStyle style;
  for (const Node& choice : assignment[0].items()) {
    if (choice.is("CURVE_STYLE")) style.curves = read_color(choice[3]);
    if (!choice.is("SURFACE_STYLE_USAGE")) continue;
    // Both sides are drawn in the front's colour.
    const CadStyle side = read_side_style(choice[1]);
    style = choice[0].enumeration() == "NEGATIVE" ? style.or_else(side) : side.or_else(style);
  }
  return style;
}

// With the members of invisible layers. What is hidden only in one saved view is not among them.
std::unordered_set<const Entity*> invisible_entities(const Exchange& file) {
  std::unordered_set<const Entity*> invisible;
  for (const Node& invisibility : file.all_of({"INVISIBILITY"})) {
    for (const Node& item : invisibility.own("INVISIBILITY", 0)[0].items()) {
      if (!item.is_entity() || !invisible.insert(item.entity()).second || !item.is("PRESENTATION_LAYER_ASSIGNMENT"))
        continue;
      for (const Node& member : item[2].items()) {
        if (member.is_entity()) invisible.insert(member.entity());
      }
    }
  }
  return invisible;
}

}  // namespace

Styles::Styles(const Exchange& file) {
  const std::unordered_set<const Entity*> invisible = invisible_entities(file);
  // Overriding styles come second, and so win. An item is shown if any of its plain styles is.
  for (const bool overrides : {false, true}) {
    for (const Node& styled :
         overrides ? file.all_of({"OVER_RIDING_STYLED_ITEM", "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM"})
                   : file.all_of({"STYLED_ITEM"})) {
      const Node values = styled.own("STYLED_ITEM", 1);
      if (!values[1].is_entity() || (!overrides && styled.is("OVER_RIDING_STYLED_ITEM"))) continue;
      std::vector<Node> context = styled.own("CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM", 4)[0].items();
      CadStyle style{.hidden = invisible.contains(styled.entity())};
      for (const Node& assignment : values[0].items()) {
        style = read_assignment(assignment).or_else(style);
        if (assignment.is("PRESENTATION_STYLE_BY_CONTEXT") && context.empty()) context = {assignment[1]};
      }
      if (!context.empty()) {
        in_context_.push_back({values[1], std::move(context), style});
        continue;
      }
      const auto [known, is_new] = plain_.try_emplace(values[1].entity(), style);
      const bool hidden = style.hidden && (overrides || known->second.hidden);
      known->second = style.or_else(known->second);
      known->second.hidden = hidden;
    }
  }
  // NOLINTNEXTLINE(bugprone-nondeterministic-pointer-iteration-order): the order has no effect
  for (const Entity* entity : invisible) plain_[entity].hidden = true;
}

CadStyle Styles::of(const Node& item) const {
  const auto found = plain_.find(item.entity());
  return found != plain_.end() ? found->second : CadStyle{};
}

}  // namespace patchlab::step
