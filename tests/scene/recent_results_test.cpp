#include "patchlab/scene/recent_results.h"

#include <gmock/gmock.h>

#include <future>

namespace patchlab {
namespace {

TEST(RecentResults, MakesEachOnceAndForgetsTheOneThatWasNotAskedForLongest) {
  RecentResults<int, int> squares(2);
  std::vector<int> made;
  const auto square = [&](int n) { return made.emplace_back(n) * n; };
  for (const int n : {2, 3, 2, 4, 2, 3}) EXPECT_EQ(*squares.get(n, square), n * n);
  EXPECT_THAT(made, testing::ElementsAre(2, 3, 4, 3));
}

TEST(RecentResults, ServesOtherThreadsWhileOneIsMakingAResult) {
  RecentResults<int, int> results(4);
  std::future<int> other;
  const auto waits_for_other = [&](int /*key*/) {
    other = std::async(std::launch::async, [&] { return *results.get(2, [](int key) { return key; }); });
    return other.wait_for(std::chrono::minutes(1)) == std::future_status::ready ? other.get() : 0;
  };
  EXPECT_EQ(*results.get(1, waits_for_other), 2);
}

}  // namespace
}  // namespace patchlab
