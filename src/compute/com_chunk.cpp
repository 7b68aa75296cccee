#include "method/chunk_compute.h"

namespace mote {
namespace {

class ComChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax("The centre of mass of each chunk, from unwrapped positions: a row a chunk.",
                  {arg::id("chunk-ID")});
  }

  ComChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context) {
    set_offer({.array_columns = 3});
  }

  Table evaluate_array() override { return centres_of(own_beads()); }
};

const bool com_chunk_registered = register_compute<ComChunk>("com/chunk");

}  // namespace
}  // namespace mote
