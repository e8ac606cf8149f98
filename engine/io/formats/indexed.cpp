// Formats in which patches list the numbers of shared vertices: Newell's, and two from graphics courses.
#include <fmt/format.h>

#include "patchlab/io/formats/readers.h"
#include "patchlab/io/vertex_list.h"

namespace patchlab {
namespace {

// The number of tokens on the line that starts here, counting no further than 17.
int line_length(Tokenizer in) {
  int length = 0;
  for (; length < 17 && !in.at_end() && (length == 0 || !in.at_line_start()); ++length) in.word();
  return length;
}

struct IndexedPatches {
  int degree_u = 3;
  int degree_v = 3;
  VertexList vertices;
  std::vector<Tokenizer> rows;                                // where each patch's indices start
  std::vector<std::pair<std::int64_t, std::int64_t>> ranges;  // of each row: its lowest and highest index

  int size() const { return (degree_u + 1) * (degree_v + 1); }

  // A block's lines all have one length, which tells its end better than its count does. Files with other line breaks
  // have only the count. The last block runs to the end.
  template <class ReadOne>
  static void read_block(Tokenizer& in, std::int64_t count, int length, bool last, ReadOne read_one) {
    const bool lined = !last && length < 17 && in.at_line_start() && line_length(in) == length;
    for (std::int64_t i = 0; !in.at_end(); ++i) {
      if (lined) {
        const int found = line_length(in);
        if (found != length && (found == 1 || i >= count || found == 16)) return;
        if (found != length)
          in.fail(fmt::format("expected {} numbers on this line, as on the lines before it", length));
      } else if (!last && i == count) {
        return;
      }
      read_one();
    }
  }

  void read_vertices(Tokenizer& in, SceneBuilder& out, std::size_t count_offset, std::int64_t count, bool last) {
    if (line_length(in) > 3 && line_length(in) <= 6) {
      std::int64_t lines = 0;
      for (Tokenizer ahead = in; line_length(ahead) >= 3 && line_length(ahead) <= 6; ahead.skip_line()) ++lines;
      if (lines == count) {
        in.fail(
            "more than three numbers for a vertex: if some of these commas are decimal commas, separate the numbers by "
            "semicolons");
      }
    }
    read_block(in, count, 3, last, [&] {
      out.reached(in.offset());
      vertices.add({in.point()}, in);
    });
    out.check_count(count_offset, count, vertices.size(), "vertices");
  }

  void read_rows(Tokenizer& in, SceneBuilder& out, std::size_t count_offset, std::int64_t count, bool last) {
    read_block(in, count, size(), last, [&] {
      out.require_room(in.offset(), rows.size() + 1);
      out.reached(in.offset());
      rows.push_back(in);
      auto& [lowest, highest] = ranges.emplace_back(std::numeric_limits<std::int64_t>::max(), 0);
      for (int k = 0; k < size(); ++k) {
        const std::int64_t index = in.integer("a vertex number");
        lowest = std::min(lowest, index);
        highest = std::max(highest, index);
      }
    });
    out.check_count(count_offset, count, rows.size(), "patches");
  }

  // Counting from 0 or from 1, whichever fits more rows. Otherwise the format's habit decides.
  int first_index(int usual) const {
    const auto fitting = [&](int first) {
      return std::ranges::count_if(
          ranges, [&](const auto& range) { return range.first >= first && range.second < vertices.size() + first; });
    };
    return fitting(1 - usual) > fitting(usual) ? 1 - usual : usual;
  }

  void add_to(SceneBuilder& out, int usual_first) {
    const int first = first_index(usual_first);
    for (Tokenizer& in : rows) {
      const std::size_t offset = in.offset();
      Net net{degree_u, degree_v, std::vector<ControlPoint>(size())};
      try {
        for (ControlPoint& point : net.points) {
          const std::size_t at = in.offset();
          point = vertices.at(in.integer("a vertex number"), first, at);
        }
      } catch (const ParseError& fault) {
        out.skip("patch", fault);
        continue;
      }
      out.add(offset, std::move(net));
    }
  }
};

}  // namespace

void read_newell(Tokenizer& in, SceneBuilder& out, bool vertices_first) {
  IndexedPatches model;
  for (const bool last : {false, true}) {
    const std::size_t offset = in.offset();
    if (vertices_first != last) {
      model.read_vertices(in, out, offset, out.claimed_count(in, "vertices"), last);
    } else {
      model.read_rows(in, out, offset, out.claimed_count(in, "patches"), last);
    }
  }
  model.add_to(out, 1);
}

void read_indexed_course(Tokenizer& in, SceneBuilder& out) {
  IndexedPatches model;
  const std::size_t start = in.offset();
  if (in.accept("bez")) {
    const std::int64_t vertices = out.claimed_count(in, "vertices");
    const std::int64_t patches = out.claimed_count(in, "patches");
    model.read_vertices(in, out, start, vertices, false);
    if (line_length(in) == 17 || line_length(in) == 25) {
      Tokenizer ahead = in;
      int length = 0;
      for (; length < 26 && (length == 0 || !ahead.at_line_start()); ++length) ahead.word();
      if (length == 25) model.degree_u = model.degree_v = 4;
    }
    model.read_rows(in, out, start, patches, true);
    model.add_to(out, 1);
    return;
  }
  const std::int64_t patches = out.claimed_count(in, "patches");
  const std::int64_t vertices = out.claimed_count(in, "vertices");
  model.degree_v = read_degree(in, 1);  // the number of rows
  model.degree_u = read_degree(in, 1);
  model.read_rows(in, out, start, patches, false);
  model.read_vertices(in, out, start, vertices, true);
  model.add_to(out, 0);
}

}  // namespace patchlab
