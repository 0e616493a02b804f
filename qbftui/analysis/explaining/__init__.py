"""An explanation in words, and as JSON."""

from qbftui.analysis.explaining.as_json import explanation_json
from qbftui.analysis.explaining.lines import explanation_lines

__all__ = ["explanation_json", "explanation_lines"]
