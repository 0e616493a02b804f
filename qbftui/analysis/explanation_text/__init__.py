"""An explanation in words, and as JSON."""

from qbftui.analysis.explanation_text.as_json import explanation_json
from qbftui.analysis.explanation_text.lines import explanation_lines

__all__ = ["explanation_json", "explanation_lines"]
