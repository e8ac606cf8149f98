#include "patchlab/render/image.h"

#include <png.h>

#include "patchlab/geometry/error.h"

namespace patchlab {

struct PngEncoder::Library {
  // libpng's error handler must not return.
  png_structp png = png_create_write_struct(
      PNG_LIBPNG_VER_STRING, nullptr,
      [](png_structp, png_const_charp message) { throw Error(std::string("cannot encode the PNG: ") + message); },
      nullptr);
  png_infop info = png_create_info_struct(png);

  ~Library() { png_destroy_write_struct(&png, &info); }
};

PngEncoder::PngEncoder(int width, int height) : library_(std::make_unique<Library>()), width_(width) {
  const auto append = [](png_structp png, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), size);
  };
  png_set_write_fn(library_->png, &bytes_, append, [](png_structp) {});
  png_set_IHDR(library_->png, library_->info, width, height, 8, PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_sRGB(library_->png, library_->info, PNG_sRGB_INTENT_PERCEPTUAL);
  png_set_filter(library_->png, 0, PNG_FILTER_SUB | PNG_FILTER_UP);
  // It takes half the time of the default, for a seventh more bytes.
  constexpr int compression_level = 4;
  png_set_compression_level(library_->png, compression_level);
  png_write_info(library_->png, library_->info);
}

PngEncoder::~PngEncoder() = default;

void PngEncoder::add_rows(std::span<const Pixel> rows) {
  for (std::size_t first = 0; first < rows.size(); first += width_) png_write_row(library_->png, &rows[first].red);
}

std::string PngEncoder::finish() {
  png_write_end(library_->png, nullptr);
  return std::move(bytes_);
}

}  // namespace patchlab
