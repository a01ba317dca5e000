"""Compares market mechanisms for UAV-assisted edge computing, your own among them."""

# NumPy comes first, so that it loads its own linear algebra before the engine loads the copy that it brings.
import numpy  # noqa: F401

from skybid._core import version as __version__
from skybid._markets import Market, Markets
from skybid._results import Audit, Claims, Result, load
from skybid._schemes import Scheme, scheme
from skybid._study import audit, claims, devices, models, run, sample, solve

__all__ = [
    "Audit",
    "Claims",
    "Market",
    "Markets",
    "Result",
    "Scheme",
    "__version__",
    "audit",
    "claims",
    "devices",
    "load",
    "models",
    "run",
    "sample",
    "scheme",
    "solve",
]
