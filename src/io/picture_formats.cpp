#include "io/picture_formats.h"

// jpeglib.h needs these two before it.
#include <cstdio>
#include <cstdlib>
//
#include <jpeglib.h>
#include <png.h>

#include "core/error.h"

namespace mote {

std::string as_png(const Picture& picture) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = picture.width;
  image.height = picture.height;
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, picture.bytes.data(), 0, nullptr) == 0) {
    fail("cannot make a PNG image: {}; choose a smaller size", image.message);
  }
  bytes.resize(size);
  return bytes;
}

std::string as_jpeg(const Picture& picture) {
  constexpr int quality = 90;
  jpeg_compress_struct job{};
  jpeg_error_mgr errors{};
  job.err = jpeg_std_error(&errors);
  jpeg_create_compress(&job);
  unsigned char* buffer = nullptr;
  unsigned long size = 0;  // NOLINT(google-runtime-int): libjpeg's
  jpeg_mem_dest(&job, &buffer, &size);
  job.image_width = picture.width;
  job.image_height = picture.height;
  job.input_components = 3;
  job.in_color_space = JCS_RGB;
  jpeg_set_defaults(&job);
  jpeg_set_quality(&job, quality, TRUE);
  jpeg_start_compress(&job, TRUE);
  const std::size_t row_bytes = std::size_t{3} * picture.width;
  for (std::size_t at = 0; at < picture.bytes.size(); at += row_bytes) {
    std::string row = picture.bytes.substr(at, row_bytes);
    auto* samples = reinterpret_cast<JSAMPLE*>(row.data());
    jpeg_write_scanlines(&job, &samples, 1);
  }
  jpeg_finish_compress(&job);
  std::string bytes(reinterpret_cast<const char*>(buffer), size);
  jpeg_destroy_compress(&job);
  std::free(buffer);  // NOLINT(cppcoreguidelines-no-malloc): libjpeg has allocated it
  return bytes;
}

std::string as_ppm(const Picture& picture) {
  return fmt::format("P6\n{} {}\n255\n", picture.width, picture.height) + picture.bytes;
}

}  // namespace mote
