"""The mistakes in Perron and Wada's text. Neither changes a result."""

from macrodrift.replication.claims import Evidence, erratum
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import decimals


@erratum(
    place="Section 4",
    prints="0.94 as the variance of the cycle's shock",
    should_be="its standard deviation",
    kind="notation",
)
def variance(sigma: float, printed: float) -> Evidence:
    yield Measured("The model in levels gives σ = {}", sigma).near(printed, 0.01, "as printed")
    yield Measured("Its σ² misses the printed value by {}", abs(sigma**2 - printed)).above(
        0.01, "a unit of the last digit"
    )


@erratum(
    place="Section 5",
    prints="the slope's variance before the cycle's in each Q matrix",
    should_be="the cycle's first, as in the vector of shocks",
    kind="notation",
)
def mixture_order(as_shocks: float, as_matrices: float, printed: float) -> Evidence:
    """The log-likelihood at our estimates, with the variances in either order."""
    yield Measured(
        "In the order of the shocks the log-likelihood is {}",
        as_shocks,
        lambda value, more: decimals(value, 1 + more),
    ).near(printed, 0.1, "as printed")
    yield Measured("In the order of the matrices it is {} lower", as_shocks - as_matrices).above(
        10, "far beyond any search's error"
    )
