"""How figures are stored. This is apart from files.py, on which every step's fingerprint depends."""

import io
from typing import Any

from matplotlib import rc_context


def figure_bytes(figure: Any, kind: str) -> bytes:
    """The same figure gives the same bytes: no dates and no random identifiers."""
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with rc_context({"svg.hashsalt": "macrodrift"}):
        figure.savefig(buffer, format=kind, metadata=undated[kind])
    # The layout is settled now, and finding it again is half the cost of the next format.
    figure.set_layout_engine("none")
    return buffer.getvalue()
