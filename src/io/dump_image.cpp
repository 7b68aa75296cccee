#include "io/image_dump.h"
#include "io/picture_formats.h"

namespace mote {
namespace {

class StillImages final : public ImageDump {
 public:
  static Syntax syntax() {
    return syntax_with(
        "A picture of the atoms and their bonds: PNG for the ending .png, JPEG for .jpg or .jpeg, and "
        "otherwise PPM.");
  }

  using ImageDump::ImageDump;

  void begin_run() override {
    if (path().find('*') == std::string::npos) {
      fail("dump {} needs a file for each picture; put a * into its name, or use style movie", identity().id);
    }
    ImageDump::begin_run();
  }

 private:
  [[nodiscard]] std::string encoded(const Picture& picture) const override {
    std::string ending = std::filesystem::path(path()).extension();
    for (char& letter : ending) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    if (ending == ".png") return as_png(picture);
    return ending == ".jpg" || ending == ".jpeg" ? as_jpeg(picture) : as_ppm(picture);
  }
};

const bool image_registered = dump_styles().add("image", Style<Dump>::of<StillImages>());

}  // namespace
}  // namespace mote
