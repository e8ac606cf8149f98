#include "patchlab/io/unpack.h"

#include <unzip.h>
#include <zlib.h>

#include <algorithm>
#include <memory>

#include "patchlab/geometry/error.h"
#include "patchlab/io/source.h"
#include "patchlab/io/text.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

constexpr std::string_view gzip_mark = "\x1F\x8B";
constexpr std::string_view zip_mark = "PK\x03\x04";
constexpr unsigned unpacked_chunk = 1 << 18;

// Sizes that a file states are not believed, so what comes out is counted.
void append_within_limit(std::string& bytes, std::string_view more, std::size_t& total) {
  if ((total += more.size()) > max_file_bytes) throw Error("unpacked, the file is past the limit of 1 GiB");
  bytes += more;
}

std::string gunzipped(std::string_view packed) {
  constexpr int with_gzip_header = MAX_WBITS + 16;
  z_stream stream{};
  if (inflateInit2(&stream, with_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  std::string chunk(unpacked_chunk, '\0');
  for (std::size_t total = 0; true;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = unpacked_chunk;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw Error(status == Z_BUF_ERROR ? "this gzip file is cut short" : "this gzip file is damaged");
    append_within_limit(bytes, {chunk.data(), unpacked_chunk - stream.avail_out}, total);
    if (status != Z_STREAM_END) continue;
    // Files that were packed apart and then joined are one file.
    if (!packed.substr(packed.size() - stream.avail_in).starts_with(gzip_mark)) return bytes;
    inflateReset(&stream);
  }
}

// Lets minizip read from memory.
struct ZipBytes {
  static ZipBytes& of(void* stream) { return *static_cast<ZipBytes*>(stream); }

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def all{};
    all.opaque = this;
    all.zopen64_file = [](void* own, const void*, int) { return own; };
    all.zread_file = [](void*, void* stream, void* into, uLong size) {
      const std::string_view read = of(stream).bytes.substr(of(stream).at, size);
      std::ranges::copy(read, static_cast<char*>(into));
      of(stream).at += read.size();
      return static_cast<uLong>(read.size());
    };
    all.ztell64_file = [](void*, void* stream) -> ZPOS64_T { return of(stream).at; };
    all.zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
      ZipBytes& own = of(stream);
      offset += origin == ZLIB_FILEFUNC_SEEK_CUR ? own.at : origin == ZLIB_FILEFUNC_SEEK_END ? own.bytes.size() : 0;
      if (offset > own.bytes.size()) return -1;
      own.at = offset;
      return 0;
    };
    all.zclose_file = all.zerror_file = [](void*, void*) { return 0; };
    return all;
  }

  std::string_view bytes;
  std::size_t at = 0;
};

std::vector<PackedFile> unzipped(std::string_view packed) {
  constexpr std::size_t most_files = 100'000;
  constexpr std::size_t longest_name = 4096;
  constexpr unsigned encrypted_flag = 1;
  ZipBytes source{packed};
  zlib_filefunc64_def functions = source.functions();
  const std::unique_ptr<void, int (*)(unzFile)> zip(unzOpen2_64("", &functions), unzClose);
  if (!zip) throw Error("this zip file is cut short or damaged");
  std::vector<PackedFile> files;
  std::string chunk(unpacked_chunk, '\0');
  std::size_t total = 0;
  int status = unzGoToFirstFile(zip.get());
  for (std::size_t count = 0; status == UNZ_OK; status = unzGoToNextFile(zip.get())) {
    if (++count > most_files) throw Error("this zip file is past the limit of 100,000 files");
    unz_file_info64 facts{};
    std::string name(longest_name, '\0');
    if (unzGetCurrentFileInfo64(zip.get(), &facts, name.data(), longest_name - 1, nullptr, 0, nullptr, 0) != UNZ_OK)
      break;
    name = as_utf8(name.substr(0, name.find('\0')));
    std::ranges::replace(name, '\\', '/');
    // macOS adds a second copy of each file's attributes.
    if (name.ends_with('/') || name.starts_with("__MACOSX/")) continue;
    if ((facts.flag & encrypted_flag) != 0)
      throw Error(quoted_word(name) + " in this zip file needs a password: unpack it first");
    if (facts.compression_method != 0 && facts.compression_method != Z_DEFLATED)
      throw Error(quoted_word(name) +
                  " in this zip file is packed in a way that PatchLab does not know: unpack it first");
    PackedFile& file = files.emplace_back(PackedFile{name});
    int read = unzOpenCurrentFile(zip.get());
    while (read >= 0 && (read = unzReadCurrentFile(zip.get(), chunk.data(), unpacked_chunk)) > 0)
      append_within_limit(file.bytes, {chunk.data(), static_cast<std::size_t>(read)}, total);
    if (read < 0 || unzCloseCurrentFile(zip.get()) != UNZ_OK) break;
  }
  if (status != UNZ_END_OF_LIST_OF_FILE) throw Error("this zip file is damaged");
  if (files.empty()) throw Error("this zip file is empty");
  return files;
}

}  // namespace

bool is_packed(std::string_view bytes) { return bytes.starts_with(gzip_mark) || bytes.starts_with(zip_mark); }

std::vector<PackedFile> unpacked(std::string_view bytes) {
  if (bytes.starts_with(zip_mark)) return unzipped(bytes);
  std::vector<PackedFile> files(1);
  files[0].bytes = gunzipped(bytes);
  return files;
}

}  // namespace patchlab
