// .swp: named cubic curves and circles, and surfaces made from them.
#include <map>

#include "patchlab/geometry/construct/conic.h"
#include "patchlab/io/formats/readers.h"

namespace patchlab {
namespace {

struct SwpSweep {
  std::size_t offset;
  std::string name;
  std::array<std::size_t, 2> curves;  // the profile and the path
};

Spline read_swp_curve(Tokenizer& in, SceneBuilder& out, const std::string& kind) {
  if (kind == "circ") return chain_of(circular_arc(Vec3(0), {0, 0, 1}, {in.number("a radius"), 0, 0}, 360), true);
  Spline spline = kind.starts_with("bez") ? Spline{Basis::bezier, 3} : Spline{Basis::bspline};
  const std::size_t offset = in.offset();
  const std::int64_t count = out.claimed_count(in, "points");
  while (in.peek() == "[" || in.next_looks_numeric()) {
    const bool bracketed = in.accept("[");
    Vec3 p{in.coordinate(), in.coordinate(), 0};
    if (kind.ends_with('3') && in.peek() != "]") p.z = in.coordinate();
    if (bracketed && !in.accept("]")) in.fail_expected("']'");
    spline.points.push_back({p});
  }
  out.check_count(offset, count, spline.points.size(), "points");
  return spline;
}

// They come last, so that the other objects have the numbers that release 1.0.0 gave them. `numbers` says where each of
// `all` is now. A curve that went into a revolution comes back hidden.
void add_sweeps(std::span<const SwpSweep> sweeps, const std::vector<Item>& all, std::vector<Index> numbers,
                SceneBuilder& out) {
  for (const SwpSweep& sweep : sweeps) {
    Recipe recipe{{}, Sweep{}};
    for (const std::size_t curve : sweep.curves) {
      if (numbers[curve] == no_index) {
        numbers[curve] = static_cast<Index>(out.scene.objects.size());
        out.scene.objects.emplace_back(all[curve]).hidden = true;
      }
      recipe.from.push_back(numbers[curve]);
    }
    try {
      out.insist_on(sweep.offset, out.live_surface(sweep.offset, {.name = sweep.name,
                                                                  .recipe = std::make_shared<const Recipe>(recipe)}));
    } catch (const LimitError&) {
      throw;
    } catch (const ParseError& fault) {
      out.skip("sweep", fault);
    }
  }
}

}  // namespace

bool is_swp_keyword(std::string_view word) {
  return word == "bez2" || word == "bez3" || word == "bsp2" || word == "bsp3" || word == "circ" || word == "srev" ||
         word == "gcyl";
}

void read_swp(Tokenizer& in, SceneBuilder& out) {
  out.scene.up = UpAxis::y;
  std::map<std::string, std::optional<std::size_t>> curves;  // no number for one that was skipped
  std::vector<std::size_t> profiles;
  std::vector<SwpSweep> sweeps;
  const auto earlier_curve = [&](std::string_view for_kind) {
    if (in.at_end()) in.fail_expected("the name of an earlier curve");
    const Tokenizer at_name = in;
    const std::optional<std::size_t> curve = curves[std::string(in.word())];
    if (!curve)
      out.skip(for_kind, {at_name.offset(), "there is no usable earlier curve " + quoted_word(at_name.peek())});
    return curve;
  };
  while (!in.at_end()) {
    const Tokenizer start = in;
    const std::string kind = in.keyword();
    if (!is_swp_keyword(kind)) start.fail_expected("bez2, bez3, bsp2, bsp3, circ, srev or gcyl");
    out.name = in.word();
    if (out.name == ".") out.name.clear();
    if (kind == "gcyl") {
      const auto is_over = [&] { return in.at_end() || is_swp_keyword(Tokenizer(in).keyword()); };
      std::vector<std::optional<std::size_t>> named;
      while (named.size() < 2 && !is_over()) named.push_back(earlier_curve("sweep"));
      if (named.size() < 2) {
        out.skip("sweep", {start.offset(), "it needs the names of a profile and a path"});
      } else if (named[0] && named[1]) {
        sweeps.push_back({start.offset(), out.name, {named[0].value(), named[1].value()}});
      }
      if (!is_over()) out.warn(in.offset(), "skipped what follows the sweep");
      while (!is_over()) in.word();
      continue;
    }
    in.integer("a number of steps");
    if (kind != "srev") {
      const std::size_t number = out.object_count();
      curves[out.name] = out.add(start.offset(), read_swp_curve(in, out, kind)) ? std::optional(number) : std::nullopt;
      continue;
    }
    const std::optional<std::size_t> profile = earlier_curve("revolution");
    if (profile && out.add(start.offset(), Revolution{*out.scene.objects[*profile].shape.as<Spline>()})) {
      profiles.push_back(*profile);
    }
  }

  // A profile lives on in its revolution, where it is edited.
  std::vector<bool> is_profile(out.object_count(), false);
  for (const std::size_t i : profiles) is_profile[i] = true;
  std::vector<Item> all = std::exchange(out.scene.objects, {});
  std::vector<Index> numbers(all.size(), no_index);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_profile[i]) continue;
    numbers[i] = static_cast<Index>(out.scene.objects.size());
    out.scene.objects.push_back(all[i]);
  }
  add_sweeps(sweeps, all, std::move(numbers), out);
}

}  // namespace patchlab
