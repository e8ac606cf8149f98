// Writes PatchLab's own scene file, laid out for people to read and compare.
#include <fmt/compile.h>
#include <fmt/format.h>

#include "patchlab/io/formats/scene_names.h"
#include "patchlab/io/text.h"
#include "patchlab/io/write.h"

namespace patchlab {
namespace {

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : as_utf8(std::string(text))) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

std::string json_triple(const Vec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }

void append_points(std::string& out, const std::vector<ControlPoint>& points, std::size_t on_a_line) {
  out += "\"points\": [";
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto& [p, weight] = points[i];
    out += i == 0 ? "\n    " : i % on_a_line == 0 ? ",\n    " : ", ";
    std::array<char, 128> digits{};
    char* end = fmt::format_to(digits.data(), FMT_COMPILE("[{}, {}, {}"), p.x, p.y, p.z);
    if (weight != 1) end = fmt::format_to(end, FMT_COMPILE(", {}"), weight);
    out.append(digits.data(), end) += ']';
  }
  out += ']';
}

template <class Item, class Describe>
void append_list(std::string& out, std::string_view key, const std::vector<Item>& items, Describe describe) {
  if (items.empty()) return;
  std::vector<std::string> words(items.size());
  std::transform(items.begin(), items.end(), words.begin(), describe);
  out += fmt::format("\"{}\": [{}], ", key, fmt::join(words, ", "));
}

void append_spline(std::string& out, const Spline& spline) {
  out += fmt::format(R"("basis": "{}", )", basis_names.at(static_cast<std::size_t>(spline.basis)));
  if (spline.degree > 0) out += fmt::format(R"("degree": {}, )", spline.degree);
  if (spline.closed) out += R"("closed": true, )";
  if (spline.guide_ends) out += fmt::format(R"("ends": "{}", )", ends_names[1]);
  if (spline.centripetal) out += fmt::format(R"("knots": "{}", )", knots_names[1]);
  append_list(out, "tcb", spline.tcb, [](const Tcb& t) { return json_triple({t.tension, t.continuity, t.bias}); });
  append_list(out, "joins", spline.joins,
              [](Join j) { return json_string(join_names.at(static_cast<std::size_t>(j))); });
  append_points(out, spline.points, 4);
}

void append_object(std::string& out, const Object& object) {
  out += fmt::format(R"(  {{"type": "{}", )", type_name(object.shape));
  if (!object.name.empty()) out += "\"name\": " + json_string(object.name) + ", ";
  if (const auto& c = object.color)
    out += fmt::format(R"("color": "#{:02x}{:02x}{:02x}", )", c->red, c->green, c->blue);
  if (object.hidden) out += R"("hidden": true, )";
  if (const auto* net = std::get_if<Net>(&object.shape)) {
    out += fmt::format(R"("degree": [{}, {}], )", net->degree_u, net->degree_v);
    append_points(out, net->points, net->degree_u + 1);
  } else if (const auto* revolution = std::get_if<Revolution>(&object.shape)) {
    out +=
        fmt::format("\"degrees\": {}, \"axis\": {{\"origin\": {}, \"direction\": {}}},\n   \"profile\": {{",
                    revolution->degrees, json_triple(revolution->axis.origin), json_triple(revolution->axis.direction));
    append_spline(out, revolution->profile);
    out += '}';
  } else {
    append_spline(out, std::get<Spline>(object.shape));
  }
  out += '}';
}

}  // namespace

std::string scene_text(const Scene& scene) {
  std::string out = fmt::format("{{\"patchlab\": {}, ", scene_version);
  if (scene.up) out += fmt::format(R"("up": "{}", )", up_names.at(static_cast<std::size_t>(*scene.up)));
  // JSON has no NaN, and a lost camera must not cost the objects.
  if (const auto& c = scene.camera; c && std::isfinite(c->distance() + glm::length(c->up) + c->fov_degrees)) {
    out.back() = '\n';
    out +=
        fmt::format(" \"camera\": {{\"eye\": {}, \"target\": {}, \"up\": {}, \"fov\": {}, \"ortho\": {}}},\n ",
                    json_triple(c->eye), json_triple(c->target), json_triple(c->up), c->fov_degrees, c->orthographic);
  }
  out += "\"objects\": [";
  for (const Object& object : scene.objects) {
    out += &object == scene.objects.data() ? "\n" : ",\n";
    append_object(out, object);
  }
  return out += "\n]}\n";
}

}  // namespace patchlab
