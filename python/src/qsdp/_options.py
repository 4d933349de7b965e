"""Python's values as the text that the jar's options take."""

import datetime
import math
from collections.abc import Mapping
from typing import Any

_NO_BOUND = {"lower": -math.inf, "upper": math.inf}


def option_texts(options: Mapping[str, Any]) -> dict[str, str]:
    """The options that are set. The jar knows their names, defaults and rules."""
    return {
        key: _text(key, value)
        for key, value in options.items()
        if value is not None and not (key in _NO_BOUND and value == _NO_BOUND[key])
    }


def _text(key: str, value: Any) -> str:
    if isinstance(value, (list, tuple)):
        separator = {"as_of": "..", "columns": ","}.get(key, "\n")
        return separator.join(_text(key, element) for element in value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return "Infinity" if value == math.inf else str(value)
