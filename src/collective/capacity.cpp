#include "collective/capacity.h"

#include <sys/resource.h>
#include <unistd.h>

#include "core/error.h"

namespace mote {

void check_room_for(double total, std::string_view things, double bytes_each, const Communicator& comm) {
  const double own = total / comm.size();
  comm.together([&] {
    if (own > Particles::most_rows || own * bytes_each > installed_memory()) {
      fail(
          "{:.4g} {} need at least {:.3g} GB, more than these ranks can hold; check the size of the "
          "system, or use more nodes",
          total, things, total * bytes_each * 1e-9);
    }
  });
}

void check_room_for(double total_atoms, const System& system, const Communicator& comm) {
  check_room_for(total_atoms, "atoms", static_cast<double>(system.particles.record_bytes()), comm);
}

double installed_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace mote
