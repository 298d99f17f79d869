"""How figures are stored. This is apart from files.py, on which every step's fingerprint depends."""

import io
from typing import Any

from matplotlib import rc_context

_SETTINGS: dict[Any, Any] = {
    "svg.hashsalt": "macrodrift",
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}


def figure_bytes(figure: Any, kind: str) -> bytes:
    """The same figure gives the same bytes: no dates and no random identifiers."""
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with rc_context(_SETTINGS):
        # Left to itself, savefig would draw the figure once more just to find its layout.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(buffer, format=kind, metadata=undated[kind])
    return buffer.getvalue()
