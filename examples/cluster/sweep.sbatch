#!/usr/bin/env bash
# A job array with one temperature a task: `sbatch sweep.sbatch`. Each task has its own files and checkpoint, and
# requeues itself. Submitting the array again only does what is not finished.
#SBATCH --job-name=sweep
#SBATCH --array=0-3
#SBATCH --ntasks=4
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu

temperatures=(0.8 1.0 1.2 1.4)
temperature=${temperatures[SLURM_ARRAY_TASK_ID]}

export JOB_NAME=T$temperature
exec bash job.sbatch -var T "$temperature" -var seed $((4711 + SLURM_ARRAY_TASK_ID)) "$@"
