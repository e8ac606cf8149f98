// Real STEP files, in and out, against OpenCASCADE.
#include "patchlab/io/read_internal.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/scene/uses.h"
#include "support.h"

namespace patchlab {
namespace {

// Those of the corpus, and of the folder that PATCHLAB_MORE_STEP names.
std::vector<std::filesystem::path> real_step_files() {
  const char* more = std::getenv("PATCHLAB_MORE_STEP");
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& folder : more != nullptr
                                                 ? std::vector<std::filesystem::path>{more}
                                                 : std::vector{corpus_folder() / "cad", corpus_folder() / "step"}) {
    for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
      const std::string name = file.path().filename().string();
      if (name.find(".st") != std::string::npos || name.ends_with(".STEP")) files.push_back(file.path());
    }
  }
  std::ranges::sort(files);
  return files;
}

class RealStepFiles : public Cad {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(corpus_folder())) GTEST_SKIP() << no_corpus;
    ASSERT_GT(real_step_files().size(), 100);
  }
};

// What is compared, for a copy of each face at each use.
struct Found {
  explicit Found(const InternalScene& scene) : model(flattened(scene)), measures(measure(model)) {
    for (const Item& object : model.content().objects) {
      if (!object.shape.is_curve()) colors.push_back(object.color.value_or(default_surface_color));
    }
    for (const Edge& edge : model.sewing().edges()) gap = std::max(gap, edge.gap);
  }

  Model model;
  Measures measures;
  std::vector<Color> colors;  // of its faces, in their order
  double gap = 0;             // the widest
};

MATCHER(is_same_color, "") {
  const auto& [a, b] = arg;
  return std::abs(a.red - b.red) <= 1 && std::abs(a.green - b.green) <= 1 && std::abs(a.blue - b.blue) <= 1;
}

TEST_F(RealStepFiles, OpenWithNoHelperAsOpenCascadeHasThem) {
  std::vector<std::string> misread;  // by OpenCASCADE
  for (const std::filesystem::path& file : real_step_files()) {
    SCOPED_TRACE(file.filename());
    ::setenv("PATCHLAB_CAD", "absent", 1);
    const LoadedInternal loaded = read_internal(file);
    EXPECT_THAT(loaded.warnings, testing::Each(testing::Not(testing::HasSubstr("lost"))));
    ::setenv("PATCHLAB_CAD", PATCHLAB_CAD_PROGRAM, 1);
    const Found ours(loaded.scene);
    if (file.filename().string().starts_with("conway-issue-45")) continue;  // OpenCASCADE refuses its loose face
    const Found theirs(read_internal(file, {"step-occt"}).scene);
    EXPECT_THAT(ours.colors, testing::Pointwise(is_same_color(), theirs.colors));
    // The faces of a solid meet. A reading in which they do is right, and one that leaves them far apart is not.
    const bool is_far_tighter = theirs.gap > std::max(100 * ours.gap, 1e-3 * theirs.model.hull().diagonal());
    if (ours.measures.volume && (!theirs.measures.volume || is_far_tighter)) {
      misread.push_back(file.filename());
      continue;
    }
    // Faces that meet only to within a gap leave the surface that uncertain.
    const Box bounds = surface_bounds(theirs.model);
    const double doubt = 1e-6 * bounds.diagonal() + std::max(ours.gap, theirs.gap);
    EXPECT_TRUE(near(surface_bounds(ours.model).min, bounds.min, doubt));
    EXPECT_TRUE(near(surface_bounds(ours.model).max, bounds.max, doubt));
    EXPECT_NEAR(ours.measures.area, theirs.measures.area, 1e-4 * theirs.measures.area);
    EXPECT_EQ(ours.measures.solids, theirs.measures.solids);
    EXPECT_NEAR(ours.measures.solid_volume, theirs.measures.solid_volume, 1e-4 * theirs.measures.solid_volume);
  }
  EXPECT_THAT(misread,
              testing::IsSubsetOf({"boxed_sphere.step", "thor-art2bodyb-splitted-b.step.gz", "thor-art3body.step.gz"}));
}

TEST_F(RealStepFiles, ExportAsWhatOpenCascadeFindsValidAndOfTheSameVolume) {
  for (const std::filesystem::path& file : real_step_files()) {
    const InternalScene scene = read_internal(file).scene;
    const std::optional<double> volume = measure(Model(scene)).volume;
    // The faces of this one are 0.05 mm apart, so each program closes it a little differently.
    const double share = file.filename() == "klicky-probe-klicky-eva-2-4-mount.step.gz" ? 2e-4 : 1e-4;
    const auto [count, is_valid, found] = exported(scene);
    EXPECT_TRUE(is_valid) << file;
    EXPECT_NEAR(volume ? found : 0, volume.value_or(0), share * volume.value_or(0)) << file;
  }
}

}  // namespace
}  // namespace patchlab
