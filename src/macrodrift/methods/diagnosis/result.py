"""What `diagnose` returns."""

from typing import TYPE_CHECKING, Any

from macrodrift.methods.diagnosis.findings import Findings
from macrodrift.methods.diagnosis.summary import summary_parts
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Diagnosis(Findings, Result):
    """Whether, how and when a series changed, and where it stands now.

    All but the test is computed on first use.

    Attributes
    ----------
    changed
        Whether one test rejects that the mean, or the relation to X, is constant.
    pvalue
        That test's.
    level
        Its size.
    outliers
        The labels of the observations that the test sets aside.
    seasonal
        Whether seasonal means were removed.
    """

    _headline = ("changed", "pvalue")

    def _parts(self) -> tuple[Part, ...]:
        return summary_parts(self)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the data with their mean, or with their fit and a further panel for each coefficient.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.diagnosis import diagnosis_figure

        return diagnosis_figure(self, ax=ax)
