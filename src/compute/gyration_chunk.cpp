#include "method/chunk_compute.h"

namespace mote {
namespace {

class GyrationChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax("The radius of gyration of each chunk, as a vector.", {arg::id("chunk-ID")},
                  {{"tensor", {}, "an array instead: the tensor of its square, as xx, yy, zz, xy, xz, yz"}});
  }

  GyrationChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context) {
    set_offer(arguments.given("tensor") ? Offer{.array_columns = 6} : Offer{.vector_size = 0});
  }

  Table evaluate_array() override {
    const std::vector<Bead> beads = own_beads();
    const Table centres = centres_of(beads);
    return mass_weighted_means(beads, 6, [&](const Bead& bead) {
      const Vec3 d = bead.x - centres.vector_at(bead.chunk, 0);
      return std::array{d.x * d.x, d.y * d.y, d.z * d.z, d.x * d.y, d.x * d.z, d.y * d.z};
    });
  }

  std::vector<double> evaluate_vector() override {
    const Table tensors = evaluate_array();
    std::vector<double> radii;
    for (int chunk = 0; chunk < tensors.rows(); ++chunk) {
      radii.push_back(sqrt(tensors.at(chunk, 0) + tensors.at(chunk, 1) + tensors.at(chunk, 2)));
    }
    return radii;
  }
};

const bool gyration_chunk_registered = register_compute<GyrationChunk>("gyration/chunk");

}  // namespace
}  // namespace mote
