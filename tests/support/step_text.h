// Writes small STEP files for tests, with no code of the engine's.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

// Each function adds entities, and returns the name of the last, such as "#12".
class StepText {
 public:
  using Names = std::vector<std::string>;

  struct Product {
    std::string definition;
    std::string shape;
  };

  StepText();

  std::string add(const std::string& entity);
  std::string point(const Vec3& p);
  std::string direction(const Vec3& d);
  std::string axes(const Vec3& origin = Vec3(0), const Vec3& z = {0, 0, 1}, const Vec3& x = {1, 0, 0});
  std::string line(const Vec3& from, const Vec3& to);
  std::string circle(const Vec3& centre, double radius);  // about z

  std::string edge(const Vec3& from, const Vec3& to, const std::string& curve);
  std::string edge(const Vec3& from, const Vec3& to) { return edge(from, to, line(from, to)); }
  // An edge whose name follows a minus sign is used backwards.
  std::string loop(const Names& edges);
  std::string polygon(const std::vector<Vec3>& corners);
  std::string face(const std::string& surface, const Names& loops, bool same_sense = true);
  std::string sheet(const Names& faces);
  // With its faces from 0 to `side` in x and y, and facing up.
  std::string square(double side) {
    return sheet(
        {face(add("PLANE(''," + axes() + ")"), {polygon({Vec3(0), {side, 0, 0}, {side, side, 0}, {0, side, 0}})})});
  }

  Product product(const std::string& name, const Names& items);
  std::string use(const Product& assembly, const Product& part, const Vec3& at);
  // A product whose shape is in another file.
  Product external(const std::string& file);

  std::string text() const;
  // With one product that has these items.
  std::string text_of(const Names& items);

 private:
  std::string vertex(const Vec3& p);

  std::string data_;
  int count_ = 0;
  std::string context_;
  std::map<std::array<double, 3>, std::string> vertices_;
};

// The text with the first `from` replaced. The test fails if it has none.
std::string replaced_once(std::string text, std::string_view from, std::string_view to);

}  // namespace patchlab
