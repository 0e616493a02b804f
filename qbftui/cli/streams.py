"""Standard streams that work wherever the command runs: closed, or in an encoding without logic's symbols."""

import codecs
import io
import os
import sys

_FALLBACK = "qbftui-spell-out"
_ASCII = "qbftui_ascii"
_SPELLINGS = {
    "∃": "exists", "∀": "forall", "∈": "in", "∉": "not in", "⊤": "true", "⊥": "false", "δ": "delta", "√": "sqrt",
    "¬": "!", "∧": "&", "∨": "|", "⊕": "^", "→": "->", "←": "<-", "↔": "<->", "⇒": "=>", "≠": "!=", "≤": "<=",
    "≥": ">=", "−": "-", "–": "-", "—": "-", "×": "x", "…": "...", "·": "-", "“": '"', "”": '"', "’": "'",
    "✓": "+", "✗": "x", "★": "*", "●": "*", "○": ".", "█": "#", "░": ".", "─": "-", "│": "|", "▸": ">", "▶": ">",
}  # fmt: skip


def prepare_streams() -> None:
    """Discard output to a closed stream, and spell out the symbols that an output's encoding lacks."""
    codecs.register(_find_codec)
    codecs.register_error(_FALLBACK, _spell_out)
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            is_ascii = codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding=_ASCII if is_ascii else stream.encoding, errors=_FALLBACK)


def _find_codec(name: str) -> codecs.CodecInfo | None:
    """Offer ASCII under a second name, since click writes UTF-8 to any stream that calls itself ASCII."""
    if name != _ASCII:
        return None
    codec = codecs.lookup("ascii")
    return codecs.CodecInfo(codec.encode, codec.decode, incrementalencoder=codec.incrementalencoder, name=_ASCII)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Replace one character that cannot be encoded. A word is set apart from its neighbours: `∀x` is `forall x`."""
    assert isinstance(error, UnicodeEncodeError)
    text, place = error.object, error.start
    spelling = _SPELLINGS.get(text[place], "?")
    if len(spelling) > 1 and spelling[0].isalpha():
        before, after = text[place - 1 : place], text[place + 1 : place + 2]
        spelling = " " * before.isalnum() + spelling + " " * (after.isalnum() or after in ("∃", "∀"))
    return spelling, place + 1
