#include "patchlab/io/step/write/presentation.h"

namespace patchlab::step {

std::string Presentation::write_style(const Look& look) {
  if (!look.color && look.opacity == 1) return "NULL_STYLE(.NULL.)";
  const auto [red, green, blue] = look.color.value_or(default_surface_color);
  const Label color = out_.share("COLOUR_RGB('',{},{},{})", real(red / 255.0), real(green / 255.0), real(blue / 255.0));
  if (look.is_curve)
    return out_.share("CURVE_STYLE('',{},POSITIVE_LENGTH_MEASURE(0.1),{})",
                      out_.share("DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')"), color);
  std::vector<Label> elements{
      out_.share("SURFACE_STYLE_FILL_AREA({})",
                 out_.share("FILL_AREA_STYLE('',({}))", out_.share("FILL_AREA_STYLE_COLOUR('',{})", color)))};
  if (look.opacity < 1) {
    elements.push_back(out_.share("SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,{},({}))", color,
                                  out_.share("SURFACE_STYLE_TRANSPARENT({})", real(1 - look.opacity))));
  }
  return out_.share("SURFACE_STYLE_USAGE(.BOTH.,{})", out_.share("SURFACE_SIDE_STYLE('',{})", list_of(elements)));
}

Label Presentation::listed(Label style, const Look& look) {
  styles_.push_back(style);
  if (look.hidden) invisible_.push_back(style);
  return style;
}

std::vector<Presentation::Styled> Presentation::add_bodies(const InternalScene& part, std::span<const Body> bodies,
                                                           bool may_be_overridden) {
  std::vector<Styled> styled;
  const auto add = [&](const Label& item, Index object, const Look& look, bool is_body) {
    if (look == Look{.is_curve = look.is_curve} && !(is_body && may_be_overridden)) return;
    const Label assignment = out_.share("PRESENTATION_STYLE_ASSIGNMENT(({}))", write_style(look));
    styled.push_back({item, listed(out_.add("STYLED_ITEM('',({}),{})", assignment, item), look), object, is_body});
  };
  for (const Body& body : bodies) {
    const Index first = body.members[0].object;
    const Look common = look_of(part.objects[first]);
    const bool is_even = std::ranges::all_of(
        body.members, [&](const Body::Member& m) { return look_of(part.objects[m.object]) == common; });
    add(common.is_curve ? body.members[0].label : body.label, is_even ? first : no_index, is_even ? common : Look{},
        true);
    for (const Body::Member& member : is_even ? std::span<const Body::Member>() : body.members)
      add(member.label, member.object, look_of(part.objects[member.object]), false);
  }
  return styled;
}

void Presentation::add_use(const Use& use, const InternalScene& part, std::span<const Styled> styled,
                           const Label& context) {
  for (const auto& [item, style, object, is_body] : styled) {
    if (!is_body && !use.color && !use.opacity) continue;
    Look look = object != no_index ? look_of(part.objects[object]) : Look{};
    look = {use.color ? use.color : look.color, look.is_curve ? 1 : use.opacity.value_or(look.opacity),
            use.hidden && is_body, look.is_curve};
    const Label assignment = out_.add("PRESENTATION_STYLE_BY_CONTEXT(({}),{})", write_style(look), context);
    listed(out_.add("OVER_RIDING_STYLED_ITEM('',({}),{},{})", assignment, item, style), look);
  }
}

void Presentation::finish(const Label& geometric_context) {
  if (!styles_.empty())
    out_.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{},{})", list_of(styles_), geometric_context);
  if (!invisible_.empty()) out_.add("INVISIBILITY({})", list_of(invisible_));
}

}  // namespace patchlab::step
