// NURBS and groups through files, and in the hands of programs that know only objects.
#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write_internal.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

InternalScene read_through_public(const std::string& path) { return from_public(read_scene(path).scene); }

// For each object, the names of its groups from the outermost, and then its own.
std::vector<std::string> paths_in(const InternalScene& scene) {
  std::vector<std::string> paths;
  for (const Item& item : scene.objects) {
    std::string& path = paths.emplace_back(item.name);
    for (Index g = item.group; g != no_index; g = scene.groups[g].parent) path.insert(0, scene.groups[g].name + "/");
  }
  return paths;
}

TEST(Sources, ASurfaceOf169PointsComesBackAsOne) {
  const ScratchFolder folder;
  const Scene opened = read_scene(fixture("hill.obj")).scene;
  EXPECT_EQ(opened.objects.size(), 100);
  write_scene(opened, folder / "a.json");
  EXPECT_THAT(write_scene(read_scene(folder / "a.json").scene, folder / "b.obj", {.freeform = true}),
              testing::IsEmpty());
  std::map<std::string, int> statements;
  std::istringstream lines(read_bytes(folder / "b.obj"));
  for (std::string line; std::getline(lines, line);) ++statements[line.substr(0, line.find(' '))];
  EXPECT_EQ(std::pair(statements["v"], statements["surf"]), std::pair(169, 1));
  EXPECT_THAT(read_bytes(folder / "b.obj"), HasSubstr("parm u 0 0 0 0 1 2 3 4.5 5 6 7 8.5 9 10 10 10 10\n"));
  EXPECT_EQ(read_through_public(folder / "b.obj"), from_public(opened));
}

TEST(Sources, KeepEveryBitOfTheirKnotsRangeAndWeights) {
  const ScratchFolder folder;
  Random random(1);
  InternalScene scene;
  for (int k = 0; k < 12; ++k) {
    Nurbs nurbs = random_nurbs(random, random.integer(1, 4), k % 3);
    nurbs.knots[0].from += 0.01 * k;
    scene.objects.push_back({nurbs});
  }
  for (const char* name : {"a.json", "a.obj"}) {
    write_internal(scene, folder / name, {.freeform = true});
    EXPECT_EQ(read_through_public(folder / name), scene) << name;
  }
}

TEST(Sources, AProgramsChangeToADerivedObjectWins) {
  const Scene opened = read_scene(fixture("hill.obj")).scene;
  const std::vector<std::function<void(std::vector<Object>&)>> changes{
      [](auto& objects) { control_points(objects[57].shape)[5].position.z += 1; },
      [](auto& objects) { objects.pop_back(); },
      [](auto& objects) { objects[3].hidden = true; },
      [](auto& objects) { std::swap(objects[0], objects[1]); },
      [](auto& objects) { objects.push_back(objects[0]); },
      [](auto& objects) { objects[99].group = 7; }};
  for (const auto& change : changes) {
    Scene scene = opened;
    change(scene.objects);
    EXPECT_THAT(scene_text(scene), StartsWith("{\"patchlab\": 1,"));
    EXPECT_EQ(parse_scene(scene_text(scene), "saved").scene.objects, scene.objects);
  }
  Scene shifted = opened;
  shifted.objects.insert(shifted.objects.begin(), {Random(1).sheet(1, 1, false)});
  for (Object& object : shifted.objects) object.color = Color{1, 2, 3};
  EXPECT_EQ(from_public(parse_scene(scene_text(shifted), "saved").scene).objects.size(), 2);
}

// Files of version 2 must open like this in every later release.
TEST(Reading, AVersionTwoSceneWithEveryField) {
  const LoadedScene loaded = read_scene(fixture("scene-v2.json"));
  const Scene one = read_scene(fixture("scene-v1.json")).scene;
  const Nurbs roof{
      {Knots{2, {0, 0, 0, 1, 3, 3, 3}, 0.5, 3}, Knots{1, {-1, 0, 1, 2}, 0, 1}},
      {{{0, 0, 0}}, {{1, 0, 1}, 2}, {{2, 0, 1}}, {{3, 0, 0}}, {{0, 1, 0}}, {{1, 1, 1}}, {{0, 0, 1}, 0}, {{3, 1, 0}}}};
  Nurbs zigzag{.points = {{{0, 0, 0}}, {{1, 1, 0}}, {{2, 0, 0}}}};
  zigzag.knots[0] = {1, {0, 0, 1, 4, 4}, 0, 4};
  const InternalScene expected{{{roof, "roof", Color{10, 128, 255}, true, 0},
                                {.shape = zigzag, .group = 1},
                                {Net{1, 1, {{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{1, 1, 1}}}}},
                                {.shape = one.objects[1].shape, .group = 1},
                                {one.objects[2].shape},
                                {one.objects[3].shape},
                                {one.objects[4].shape}},
                               UpAxis::z,
                               one.camera,
                               {{"all \"é\""}, {"curves", 0}}};
  EXPECT_EQ(loaded.scene.objects.size(), 8);
  EXPECT_EQ(from_public(loaded.scene), expected);
  EXPECT_THAT(loaded.warnings, testing::IsEmpty());
  EXPECT_EQ(from_public(parse_scene(scene_file_text(expected), "saved").scene), expected);
}

TEST(Reading, BadGroupsAndKnotsAreRefusedWithTheirPlace) {
  const auto fault = [](const std::string& rest) {
    return refusal([&] { parse_scene(R"({"patchlab": 2, )" + rest + "}", "f"); });
  };
  const std::string line = R"({"type": "curve", "group": 1, "points": [[0, 0], [1, 1]]})";
  EXPECT_THAT(fault(R"("groups": [{}], "objects": [)" + line + "]"), StartsWith("f:1:72: there is no group 1"));
  EXPECT_THAT(fault(R"("groups": [{"parent": 1}, {"parent": 0}], "objects": [])"), HasSubstr("within itself"));
  EXPECT_THAT(fault(R"("objects": [{"type": "nurbs", "u": {"degree": 1, "knots": [0, 0, 1, 1]}, "points": [[0, 0]]}])"),
              HasSubstr("call for 2 points"));
  // In version 1 the key means nothing, as it never did.
  EXPECT_THAT(parse_scene(R"({"patchlab": 1, "objects": [)" + line + "]}", "f").warnings,
              ElementsAre(HasSubstr("unknown key 'group'")));
}

TEST(Groups, ComeFromObjBezierViewAndTheSamples) {
  const std::string line = "curv 0 1 1 2\nend\n";
  const std::string obj =
      "v 0 0 0\nv 1 0 0\ncstype bezier\ndeg 1\no car\ng wheel\n" + line + line + "g door\n" + line + "o road\n" + line;
  EXPECT_THAT(paths_in(from_public(parse_scene(obj, "f").scene)),
              ElementsAre("car/wheel/wheel", "car/wheel/wheel", "car/door", "road"));
  EXPECT_THAT(paths_in(read_through_public(fixture("kinds.bv"))),
              testing::AllOf(testing::Contains("square"), testing::Contains("triangle/triangle").Times(4)));
  const InternalScene teapot = sample("teapot").content();
  EXPECT_THAT(paths_in(teapot), testing::IsSupersetOf({"body/rim 1", "lid/lid 8", "handle/handle 1", "spout/spout 4"}));

  const ScratchFolder folder;
  write_internal(teapot, folder / "a.obj", {.freeform = true});
  EXPECT_EQ(paths_in(read_through_public(folder / "a.obj")), paths_in(teapot));
  EXPECT_THAT(write_internal(teapot, folder / "a.bpt", {}).warnings,
              testing::Contains(HasSubstr("groups are left out")));
}

// Its first objects are so many patches for their bytes that the rest is at first only counted.
TEST(Groups, OpenInAFileThatSeemsOnCourseForTheLimit) {
  const std::string ring = R"({"type":"revolution","profile":{"basis":"bspline","points":[)";
  std::string profile = "[1,0]";
  for (int i = 1; i < 20; ++i) profile += ",[1," + std::to_string(i) + "]";
  std::string text = R"({"patchlab":2,"groups":[{"name":"all"}],"objects":[)";
  for (int i = 0; i < 1000; ++i) text += ring + profile + "]}},";
  for (int i = 0; i < 3000; ++i)
    text += R"({"type":"patch","group":0,"degree":[1,1],"points":[[0,0],[1,0],[0,1],[1,1]]},)";
  text.back() = ']';
  const Scene scene = parse_scene(text + std::string(8'000'000, ' ') + "}", "f").scene;
  EXPECT_EQ(std::ranges::count(scene.objects, 0, &Object::group), 3000);
}

TEST(Groups, ThatObjCannotTellApartAreNamedInAWarning) {
  const ScratchFolder folder;
  InternalScene teapot = sample("teapot").content();
  EXPECT_THAT(write_internal(teapot, folder / "a.obj", {.freeform = true}).warnings, testing::IsEmpty());
  teapot.groups[1].name = "spout";
  teapot.groups[3].name = "";
  EXPECT_THAT(write_internal(teapot, folder / "a.obj", {.freeform = true}).warnings,
              ElementsAre(HasSubstr("(16 of 32 objects)")));
}

TEST(Sources, AreNumberedBySpanInARefusalAndKeepTheirRangeWhenCut) {
  const ScratchFolder folder;
  // Its one weight is at point (6, 5), which first pulls span (3, 2) of 10 by 10.
  EXPECT_THAT(refusal([&] { write_scene(read_scene(fixture("hill.obj")).scene, folder / "a.bpt"); }),
              HasSubstr("object 23 is rational"));
  const Scene cut = parse_scene(
                        "v 0 0 0\nv 1 0 0\nv 5 0 0\nv 6 0 0\nv 6 1 0\ncstype bspline\ndeg 1\n"
                        "curv 0 101.0005 1 2 3 4 5\nparm u 0 0 100 100 101 102 102\nend\n",
                        "f")
                        .scene;
  EXPECT_TRUE(near(evaluate_curve(std::get<Spline>(cut.objects.at(1).shape), 0.5).position, Vec3(5.5, 0, 0)));
}

}  // namespace
}  // namespace patchlab
