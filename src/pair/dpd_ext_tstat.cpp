#include "potential/dpd.h"

namespace mote {
namespace {

struct ExtendedDpdThermostat : Dpd</*with_repulsion=*/false, /*extended=*/true> {
  static Syntax settings() {
    return settings_with("Friction and noise along and across each pair, which conserve momentum.");
  }
};

const bool dpd_ext_tstat_registered =
    register_pair<ExtendedDpdThermostat, DpdStyle<ExtendedDpdThermostat>>("dpd/ext/tstat");

}  // namespace
}  // namespace mote
