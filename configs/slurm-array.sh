#!/usr/bin/env bash
# Spreads a study over a Slurm job array, on a shared file system. With gridfront on the PATH:
#
#     sbatch configs/slurm-array.sh configs/storage-size.yaml results/storage-size
#
# The last task to end writes the tables and the report. If the time runs out, submit the same line again.
#SBATCH --job-name=gridfront
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --mem=4G
#SBATCH --time=01:00:00
#SBATCH --signal=B:TERM@60
set -euo pipefail

# With exec, the signal reaches gridfront, which saves its runs and stops.
exec gridfront run "$1" --out "$2" --threads "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
