#pragma once

#include "command/job.h"
#include "command/job_input.h"
#include "command/stop_request.h"

namespace mote {

/// Carries out -checkpoint: finds where the job stands, writes checkpoints during its runs, and marks its
/// end.
class Checkpoints final : public Supervisor {
 public:
  /// EX_TEMPFAIL of sysexits.h: try again later.
  static constexpr int stopped_status = 75;

  Checkpoints(const Options& options, Words deck, Job& job, StopRequest& stop);

  enum class Start { afresh, resumed, finished };

  /// Loads the job if there is a checkpoint. Nothing on disk changes if that is finished, or is refused.
  Start begin();

  /// What the start has to say, once there is a screen and a log.
  void report_start();

  void finish();

  bool wants_pause() override;
  void pause() override;

 private:
  [[nodiscard]] RestartFile newest_sound_file();
  void keep_progress(State& state, bool& is_finished);
  void resume_from(RestartFile& file);
  void keep_log(State& state);
  void write(bool is_finished);

  Job& job_;
  StopRequest& stop_;
  JobInput input_;
  std::string name_;  // as the user gave it
  std::filesystem::path path_;
  std::filesystem::path previous_;
  std::filesystem::path undo_folder_;
  double interval_;

  std::int64_t number_ = 0;
  bool is_current_sound_ = true;
  std::vector<std::string> warnings_;
  double written_at_ = Timers::now();
  std::optional<double> slowest_write_;
};

}  // namespace mote
