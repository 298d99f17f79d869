# Spread a run over a Slurm cluster. See "On a cluster" in docs/performance.md.
executor: slurm
jobs: 200
latency-wait: 60
nolock: true
rerun-incomplete: true
default-resources:
  mem_mb: 1000
  runtime: 10
# A shard's time is in proportion to its replications. Raise `shards` with the counts, so that each
# stays within these minutes.
set-resources:
  sw98_simulate: {mem_mb: 1500, runtime: 120}
  sw98_calibration_draws: {mem_mb: 2000, runtime: 120}
  sw98_distributions: {mem_mb: 8000, runtime: 30}
  pw05_pile_up: {mem_mb: 1500, runtime: 120}
  pw05_neglected_break_shard: {mem_mb: 2000, runtime: 120}
  pw05_correlation_shard: {mem_mb: 2000, runtime: 120}
  pw05_gaussian_searches: {mem_mb: 1500, runtime: 120}
  pw05_other_searches: {mem_mb: 1500, runtime: 120}
  pw05_mixture_searches: {mem_mb: 1500, runtime: 120}
  pw05_profile_shard: {mem_mb: 1500, runtime: 120}
  pw05_gaussian: {mem_mb: 1500, runtime: 60}
  pw05_other_samples: {mem_mb: 1500, runtime: 60}
  pw05_mixture: {mem_mb: 1500, runtime: 60}
  mc05_simulate: {mem_mb: 1500, runtime: 120}
  mc05_inflation: {mem_mb: 1500, runtime: 120}
  esw04_simulate_null: {mem_mb: 1500, runtime: 120}
  esw04_simulate_power: {mem_mb: 1500, runtime: 120}
  esw04_nulls: {mem_mb: 4000, runtime: 30}
  esw04_power_curves: {mem_mb: 8000, runtime: 30}
  z01_draws: {mem_mb: 1500, runtime: 120}
  z01_limits: {mem_mb: 1500, runtime: 120}
  z01_dating: {mem_mb: 1500, runtime: 120}
  table: {mem_mb: 4000, runtime: 20}
