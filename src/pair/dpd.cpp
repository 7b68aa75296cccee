#include "potential/dpd.h"

namespace mote {
namespace {

struct PlainDpd : Dpd</*with_repulsion=*/true, /*extended=*/false> {
  static Syntax settings() {
    return settings_with(
        "A soft repulsion, with friction and noise along each pair, which conserve momentum.");
  }
};

const bool dpd_registered = register_pair<PlainDpd, DpdStyle<PlainDpd>>("dpd");

}  // namespace
}  // namespace mote
