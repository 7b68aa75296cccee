#include "potential/dpd.h"

namespace mote {
namespace {

struct ExtendedDpd : Dpd</*with_repulsion=*/true, /*extended=*/true> {
  static Syntax settings() {
    return settings_with(
        "A soft repulsion, with friction and noise along and across each pair, which conserve momentum.");
  }
};

const bool dpd_ext_registered = register_pair<ExtendedDpd, DpdStyle<ExtendedDpd>>("dpd/ext");

}  // namespace
}  // namespace mote
