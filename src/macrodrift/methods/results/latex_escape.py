"""Any text as LaTeX that pdflatex prints as it stands."""

import unicodedata

_SYMBOLS = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"[": "{[}", "]": "{]}", "*": "{*}", "`": r"\textasciigrave{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "-": "-{}", "–": "--", "—": "---"},
    **{"“": "``", "”": "''", "‘": "`", "’": "'", "…": r"\dots{}", "†": r"\dag{}", "\n": " "},
    # LaTeX's default encoding has no straight quotes.
    '"': r"\UseTextSymbol{T1}{\textquotedbl}",
    **{"\u00a0": "~", "✓": r"\checkmark{}"},
    **{
        character: f"\\ensuremath{{{command}}}"
        for character, command in {
            **{"−": "-", "≈": r"\approx", "≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "′": "'"},
            **{"∞": r"\infty", "→": r"\to", "±": r"\pm", "×": r"\times", "·": r"\cdot"},
            **{"²": "^2", "ε": r"\varepsilon", "λ": r"\lambda", "Λ": r"\Lambda"},
        }.items()
    },
}
_GREEK = "αβγδζηθκμνξπρστφχψωΓΔΘΞΠΣΦΨΩ"


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1]
        return f"\\ensuremath{{\\{name.capitalize() if character.isupper() else name.lower()}}}"
    if " " <= character <= "~" or "À" <= character <= "ÿ":
        return character
    # The fonts have no such letter. Its code point is better than a failed build.
    return f"{{[}}U+{ord(character):04X}{{]}}"


def tex(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))
