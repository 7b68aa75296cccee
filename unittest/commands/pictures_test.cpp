// Dumps image, movie and xtc.
#include <bit>
#include <numbers>

#include "support/harness.h"

namespace mote::test {
namespace {

using Rgb = std::array<int, 3>;

/// A PPM file of 200 by 100 pixels.
class SmallPicture {
 public:
  explicit SmallPicture(const std::string& file) : bytes_(file.substr(header.size())) {
    REQUIRE(file.starts_with(header));
    REQUIRE(bytes_.size() == 60000);
  }

  /// Which of red, green and blue a pixel has much of.
  [[nodiscard]] Rgb at(int column, int row) const {
    Rgb lit{};
    for (int k = 0; k < 3; ++k)
      lit[k] = static_cast<unsigned char>(bytes_[3 * (200 * row + column) + k]) > 30;
    return lit;
  }

  [[nodiscard]] int count(const Rgb& color) const {
    int pixels = 0;
    for (int k = 0; k < 20000; ++k) pixels += at(k % 200, k / 200) == color;
    return pixels;
  }

 private:
  static constexpr std::string_view header = "P6\n200 100\n255\n";
  std::string bytes_;
};

// Seen from above, a length is 10 pixels, and the point 5 5 is in the middle.
SmallPicture picture_of_dimer(const std::string& words) {
  const Workspace space;
  space.run(
      "atom_style bond\nregion box block 0 10 0 10 0 10\ncreate_box 3 box bond/types 1\nmass * 1\n"
      "create_atoms 1 single 3 7 5\ncreate_atoms 3 single 7 7 5\ncreate_atoms 2 single 3 7 1\n"
      "create_bonds single/bond 1 1 2\nwrite_dump all image a.ppm " +
          fmt::format(fmt::runtime(words), "size 200 100 view 0 0 up 0 1 0 zoom 2 box no 0 shiny 0"),
      2);
  return SmallPicture(space.read("a.ppm"));
}

TEST_CASE("an image shows balls and bonds at their places, sizes and colours") {
  const Rgb red{1, 0, 0};
  const Rgb green{0, 1, 0};
  const Rgb blue{0, 0, 1};
  const SmallPicture balls = picture_of_dimer("type type {} bond none none modify adiam 1 3 adiam 3 2");
  CHECK(balls.at(80, 30) == red);
  CHECK(balls.at(120, 30) == blue);
  CHECK(balls.count(green) == 0);
  // A circle of pixels is right to a small part of its rim.
  CHECK(std::abs(balls.count(red) - std::numbers::pi * 15 * 15) < 15);
  CHECK(std::abs(balls.count(blue) - std::numbers::pi * 10 * 10) < 10);

  const SmallPicture halves = picture_of_dimer("type type {}");
  CHECK(halves.at(99, 30) == red);
  CHECK(halves.at(100, 30) == blue);
  CHECK(halves.at(100, 34) == Rgb{});

  const SmallPicture rod =
      picture_of_dimer("type type {} atom no bond type type modify bcolor 1 own color own 0 1 0 bdiam 1 1");
  CHECK(std::abs(rod.count(green) - (40 * 10 + std::numbers::pi * 5 * 5)) < 5);

  const SmallPicture mapped = picture_of_dimer("x type {} modify thresh z > 2 backcolor lime");
  CHECK(mapped.at(80, 30) == blue);
  CHECK(mapped.at(120, 30) == red);
  CHECK(mapped.at(0, 0) == green);
  CHECK(picture_of_dimer("x type {} modify amap 0 10 sa 2 3 red lime blue").at(80, 30) == green);
  CHECK(picture_of_dimer("x type {} modify amap 0 10 df 0 2 0.6 0.8 lime min max red").at(120, 30) == green);
  CHECK(picture_of_dimer("x type {} modify amap 0 6 ca 0 2 min red max lime").at(80, 30) == Rgb{1, 1, 0});
}

const std::string pictured_melt =
    "include melt10.inc\nfix move all nve\nvariable turn equal 10*step\n"
    "dump a all image 2 a.*.png vx type size 64 48 view 70 v_turn axes yes 0.5 0.03 fsaa yes\n"
    "dump_modify a acolor * red/blue boxcolor white\ndump b all image 4 b.*.jpg type type size 32 32\n"
    "dump c all xtc 1 c.xtc\ndump d all atom 1 d.bin\ndump e all movie 1 e.avi type type size 32 32\n"
    "dump_modify e framerate 12\nrun 4\n";

/// It stands in for ffmpeg, and copies the pictures to the movie.
std::string with_stand_in(const Workspace& space) {
  space.write(
      "ffmpeg",
      "#!/bin/sh\necho \"$@\" >arguments\nwhile [ \"$1\" != -i ]; do shift; done\ncp \"$2\" \"$7\"\n");
  return "chmod +x ffmpeg && PATH=$PWD:$PATH ";
}

TEST_CASE("pictures and binary dumps are the same on any ranks and through checkpoints") {
  const Workspace space;
  space.write("in.deck", pictured_melt);
  REQUIRE(space.shell(with_stand_in(space) + "$MOTE -in in.deck").status == 0);
  CHECK(space.read("a.4.png").starts_with("\x89PNG"));
  CHECK(space.read("b.4.jpg").starts_with("\xff\xd8\xff"));
  CHECK(space.read("a.2.png") != space.read("a.4.png"));
  CHECK(matches(space.read("arguments"), "-framerate 12 .*-b:v 2000k .*e.avi"));
  CHECK_FALSE(exists(space.path("e.avi.frames")));

  const Workspace stopped;
  stopped.write("in.deck", pictured_melt);
  const std::string flags = "-in in.deck -checkpoint job";
  for (const int ranks : {3, 2, 1, 3})
    REQUIRE(stopped.launch(flags + " -walltime 0.001s", ranks).status == 75);
  REQUIRE(stopped.shell(with_stand_in(stopped) + "$MOTE " + flags).status == 0);
  for (const char* name : {"a.0.png", "a.2.png", "a.4.png", "b.4.jpg", "c.xtc", "d.bin", "e.avi"}) {
    CAPTURE(name);
    CHECK((stopped.read(name) == space.read(name)));
  }
}

TEST_CASE("looks that mote lacks draw a warning, and wrong ones an error") {
  const Workspace space;
  const std::string liquid = "include liquid.inc\n";
  CHECK(matches(space.run(liquid + "write_dump all image a.ppm type type size 8 8 ssao yes 1 0.5").output,
                "WARNING.*ssao"));
  CHECK(
      matches(space.attempt(liquid + "write_dump all image a.ppm type type modify acolor 1 oragne", 2).output,
              "ERROR.*did you mean 'orange'"));
  CHECK(matches(space.attempt(liquid + "dump a all image 1 a.ppm type type\nrun 0").output,
                R"(ERROR.*put a \*)"));
  space.write("in.deck", liquid + "write_dump all movie a.avi type type size 8 8");
  CHECK(matches(space.shell("PATH=/nowhere $MOTE -in in.deck").output, "WARNING.*ffmpeg cannot be started"));
  CHECK(space.read("a.avi.frames").starts_with("\x89PNG"));
}

TEST_CASE("an xtc file holds the rounded positions, in nm") {
  const Workspace space;
  const Numbers atoms = space.atoms_after(
      "units real\nregion box block -9 30 0 20 0 50\ncreate_box 1 box\ncreate_atoms 1 random 43 5 NULL\nmass "
      "1 1\n"
      "reset_timestep 500\nwrite_dump all xtc a.xtc\n",
      "x y z", 3);
  const std::string file = space.read("a.xtc");
  std::size_t position = 0;  // in bits
  const auto take = [&](int bits) {
    std::uint32_t value = 0;
    for (; bits > 0; --bits, ++position)
      value = 2 * value + (file.at(position / 8) >> (7 - position % 8) & 1);
    return value;
  };
  std::array<std::int32_t, 23> head{};
  for (std::int32_t& word : head) word = static_cast<std::int32_t>(take(32));
  CHECK(std::vector(head.begin(), head.begin() + 3) == std::vector{1995, 43, 500});
  CHECK(std::bit_cast<float>(head[3]) == 0.5F);
  CHECK(std::bit_cast<float>(head[12]) == 5.0F);
  CHECK(std::ssize(file) == 92 + (head[22] + 3) / 4 * 4);

  const auto size = [&](int axis) {
    return static_cast<std::uint64_t>(head[18 + axis]) - head[15 + axis] + 1;
  };
  const auto bits = static_cast<int>(std::bit_width(size(0) * size(1) * size(2)));
  for (const std::vector<double>& atom : atoms) {
    std::uint64_t joint = 0;
    for (int done = 0; done < bits; done += 8) joint |= std::uint64_t{take(std::min(8, bits - done))} << done;
    for (int axis = 2; axis >= 0; joint /= size(axis--)) {
      CHECK(head[15 + axis] + static_cast<int>(joint % size(axis)) == std::lround(100 * atom[axis]));
    }
    CHECK(take(1) == 0);
  }
}

}  // namespace
}  // namespace mote::test
