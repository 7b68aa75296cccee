#pragma once

#include "io/canvas.h"

namespace mote {

// The bytes of a file.
std::string as_png(const Picture& picture);
std::string as_jpeg(const Picture& picture);
std::string as_ppm(const Picture& picture);

}  // namespace mote
