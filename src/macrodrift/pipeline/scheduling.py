"""Keep Snakemake's scheduler asleep while local steps run."""

from typing import Any

# Snakemake's default: so many jobs in so many seconds.
_DEFAULT_RATE = (100, 1)


def lift_rate_limit(workflow: Any) -> None:
    """Drop the default limit on jobs a second, which no option turns off. A user's own limit stays.

    Under a limit, each finished job leaves a timer that wakes the scheduler every second from then
    on. After a hundred jobs that takes half a core.
    """
    rate = workflow.scheduling_settings.max_jobs_per_timespan
    if rate and (rate.max_jobs, rate.timespan) == _DEFAULT_RATE:
        workflow.scheduler.job_rate_limiter = None
