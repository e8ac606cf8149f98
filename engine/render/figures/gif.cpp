#include "patchlab/render/figures/gif.h"

#include <cgif.h>

#include <utility>

#include "patchlab/geometry/error.h"

namespace patchlab {
namespace {

// Of a GIF's 256. The last is left for the clear pixel, which cgif also uses for what has not changed.
constexpr std::size_t gif_colors = 255;

Color shown_on(const Color& background, const Pixel& p) {
  const auto mixed = [&](int over, int under) {
    return static_cast<std::uint8_t>((over * p.alpha + under * (255 - p.alpha) + 127) / 255);
  };
  return {mixed(p.red, background.red), mixed(p.green, background.green), mixed(p.blue, background.blue)};
}

bool is_clear(const Pixel& p) { return p.alpha < 128; }

}  // namespace

struct GifEncoder::Library {
  CGIF* gif = nullptr;

  ~Library() {
    if (gif != nullptr) cgif_close(gif);
  }
};

void GifEncoder::count_colors(const Image& image, const Color& background, Palette::Histogram& histogram) {
  for (const Pixel& pixel : image.pixels) {
    if (!is_clear(pixel)) ++histogram[Palette::key_of(shown_on(background, pixel))];
  }
}

GifEncoder::GifEncoder(int width, int height, const Palette::Histogram& histogram, const Color& background,
                       bool transparent)
    : palette_(histogram, background, gif_colors), transparent_(transparent), library_(std::make_unique<Library>()) {
  std::vector<std::uint8_t> table;
  if (transparent) table = {background.red, background.green, background.blue};  // cgif takes the first entry as clear
  for (const Color& color : palette_.colors()) table.insert(table.end(), {color.red, color.green, color.blue});
  CGIF_Config config{};
  config.pGlobalPalette = table.data();
  config.numGlobalPaletteEntries = static_cast<std::uint16_t>(table.size() / 3);
  config.attrFlags = CGIF_ATTR_IS_ANIMATED | (transparent ? CGIF_ATTR_HAS_TRANSPARENCY : 0);
#ifdef CGIF_GEN_KEEP_IDENT_FRAMES  // the releases that have it would otherwise merge them
  config.genFlags = CGIF_GEN_KEEP_IDENT_FRAMES;
#endif
  config.width = static_cast<std::uint16_t>(width);
  config.height = static_cast<std::uint16_t>(height);
  config.numLoops = CGIF_INFINITE_LOOP;
  config.pContext = &bytes_;
  config.pWriteFn = [](void* bytes, const std::uint8_t* data, std::size_t size) {
    try {
      static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), size);
    } catch (const std::bad_alloc&) {  // it must not pass through C
      return -1;
    }
    return 0;
  };
  library_->gif = cgif_newgif(&config);
  if (library_->gif == nullptr) throw Error("cannot start the GIF");
}

GifEncoder::~GifEncoder() = default;

void GifEncoder::add_frame(const Image& image, int hundredths) {
  std::vector<std::uint8_t> indices;
  indices.reserve(image.pixels.size());
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const Pixel& pixel = image.at(x, y);
      const std::uint8_t index = palette_.index_for(shown_on(palette_.colors()[0], pixel), x, y);
      indices.push_back(!transparent_ ? index : is_clear(pixel) ? 0 : index + 1);
    }
  }
  CGIF_FrameConfig frame{};
  frame.pImageData = indices.data();
  frame.genFlags = transparent_ ? 0 : CGIF_FRAME_GEN_USE_TRANSPARENCY | CGIF_FRAME_GEN_USE_DIFF_WINDOW;
  frame.delay = static_cast<std::uint16_t>(hundredths);
  if (cgif_addframe(library_->gif, &frame) != CGIF_OK) throw Error("cannot encode a frame of the GIF");
}

std::string GifEncoder::finish() {
  if (cgif_close(std::exchange(library_->gif, nullptr)) != CGIF_OK) throw Error("cannot finish the GIF");
  return std::move(bytes_);
}

}  // namespace patchlab
