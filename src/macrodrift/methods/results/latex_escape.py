"""Any text as LaTeX that pdflatex prints as it stands."""

import unicodedata
from functools import reduce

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
_SYMBOLS |= {
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ı": r"\i{}",
    "€": r"\texteuro{}",
}
_SYMBOLS |= {"đ": r"\UseTextSymbol{T1}{\dj}", "Đ": r"\UseTextSymbol{T1}{\DJ}"}
_ACCENTS = {
    **{chr(0x300 + code): f"\\{name}" for code, name in enumerate("`'^~=")},
    **{"\u0306": r"\u", "\u0307": r"\.", "\u0308": r"\"", "\u030a": r"\r", "\u030b": r"\H"},
    **{"\u030c": r"\v", "\u0323": r"\d", "\u0326": r"\textcommabelow", "\u0327": r"\c"},
    "\u0328": r"\UseTextAccent{T1}{\k}",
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
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and marks and all(mark in _ACCENTS for mark in marks):
        return reduce(lambda text, mark: f"{_ACCENTS[mark]}{{{text}}}", marks, letter)
    # The fonts have no such letter. Its code point is better than a failed build.
    return f"{{[}}U+{ord(character):04X}{{]}}"


def tex(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))
