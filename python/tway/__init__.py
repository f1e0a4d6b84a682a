"""Small, verified test suites in which every combination of a few values appears.

>>> import tway
>>> suite = tway.generate({"os": ["linux", "mac"], "cores": [1, 8], "debug": [False, True]})
>>> len(suite)
4
"""

from tway._constraints import Constraint
from tway._errors import (
    ContradictionError,
    Diagnostic,
    Error,
    InputError,
    InputWarning,
    LimitError,
)
from tway._generate import Suite, generate
from tway._model import Model
from tway._native import VERSION as _VERSION
from tway._pytest import parametrize
from tway._values import Value
from tway._verify import Coverage, Verification, verify

__version__ = _VERSION

__all__ = [
    "Constraint",
    "ContradictionError",
    "Coverage",
    "Diagnostic",
    "Error",
    "InputError",
    "InputWarning",
    "LimitError",
    "Model",
    "Suite",
    "Value",
    "Verification",
    "generate",
    "parametrize",
    "verify",
]
