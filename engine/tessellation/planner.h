// Decides which pieces of the subpatches to draw and at what levels. From view to view, it plans again only the
// clusters whose pieces no longer keep the gap.
#pragma once

#include "patchlab/tessellation/cluster_levels.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {

// As many as there are cores, up to the number that still helps.
std::size_t planning_threads();

class Planner {
 public:
  struct Request {
    const Model& model;
    std::span<const SubpatchRecord> records;
    ModelSpace space;
    View view;
    double gap = default_gap;
    // `lasting` is for one frame of many. With `one_view`, the result does not depend on earlier requests.
    Lifetime lifetime = Lifetime::one_view;
  };

  struct Outcome {
    std::vector<Index> visible;  // clusters, in order
    std::vector<Index> changed;  // clusters whose pieces are not those of the last outcome
    bool is_new_layout = false;  // clusters are numbered anew
    std::size_t planned_subpatches = 0;
    DepthRange depths;
    GapLimit limit = GapLimit::none;
    Precision precision = Precision::single;  // that the pieces must be drawn with
  };

  explicit Planner(RingSpans spans, const PlanningLimits& limits = {});

  // The result stays valid until the next call. It does not depend on the number of threads.
  const Outcome& plan(const Request& request);
  const Clusters& clusters() const { return clusters_; }

 private:
  struct Task {
    Index cluster;
    Cluster::Footing footing;
  };

  bool follow_model(const Request& request);
  void forget_plans();
  std::vector<Task> find_tasks(const Request& request, double gap);
  std::size_t furthest_view_for(const Box& box, double share) const;
  bool holds(const Cluster& cluster, const Splitter& splitter) const;
  void measure_again(const Request& request, Index c, std::span<const Index> subpatches);
  bool rescale_plan(const Request& request, Index c);
  bool choose_pieces(const Request& request, double gap, std::span<const Task> tasks);
  void settle_levels(const Model& model, std::span<const Task> tasks);
  void plan_view(const Request& request, bool has_leapt);
  Precision needed_precision() const;
  void sum_up();

  RingSpans spans_;
  PlanningLimits limits_;
  Clusters clusters_;
  ClusterLevels cluster_levels_;
  Outcome outcome_;
  std::vector<Index> unsettled_;  // the subpatches that need levels

  // Of the last request.
  std::uint64_t styling_ = 0;
  std::size_t changes_seen_ = 0;
  Vec3 origin_{0};
  std::shared_ptr<const View> view_;
  std::vector<std::shared_ptr<const View>> ahead_;  // that view, and those that may follow
  double gap_ = 0;
  double margin_ = 1;
  Lifetime lifetime_ = Lifetime::one_view;
};

}  // namespace patchlab
