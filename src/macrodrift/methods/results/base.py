"""`Result`: how every result shows itself."""

from abc import ABC, abstractmethod
from typing import ClassVar

from macrodrift.methods.results.text import Part, summary_html, summary_latex, summary_text


def _brief(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_brief, value[:6]))}{', ...' if len(value) > 6 else ''}]"
    return f"{value:.4g}" if isinstance(value, float) else str(value)


class Result(ABC):
    """What all results share. `print(result)` is its summary, and a notebook shows it as tables."""

    # The attributes that `repr` shows.
    _headline: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def _parts(self) -> tuple[Part, ...]:
        """The summary's lines and tables."""

    def summary(self) -> str:
        """The findings as plain text, with a caution wherever the data contradict an assumption."""
        return summary_text(*self._parts())

    def to_latex(self) -> str:
        r"""The summary as paragraphs and tables, for a document with `\usepackage{booktabs}`."""
        return summary_latex(*self._parts())

    def _repr_html_(self) -> str:
        return summary_html(*self._parts())

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={_brief(getattr(self, name))}" for name in self._headline)
        return f"<{type(self).__name__}: {shown}>"
