"""libtaho: long-time integration of one-dimensional BGK systems

    ∂t f_i + λ_i ∂x f_i = (M_i(u) − f_i)/τ,    u = Σ f_i ∈ R^k,    i = 0..m−1.

A Model may also have rates that vary in x, absorption, sources and diffusion. A Solver works to a
tolerance; on a grid of your own, `advance` moves a State by a Scheme.

Arrays have the shapes in the C headers, but a model with k = 1 has no axis for k. Callbacks take
and return whole arrays. Enumerations may be given by name, as in Scheme(model, "kinetic2", 0.1).
"""
from . import analysis, checkpoint
from ._callbacks import Raw
from ._declarations import (MAX_COMPONENTS, MAX_PIECES, MAX_STEPS, MAX_TERMS, MAX_THREADS,
                            MAX_UNKNOWNS, Boundary, Interpolation, Isa, Method, Monotonicity, Norm,
                            Quantity, Regridding, Sampling, Status, Term)
from ._declarations import VERSION_STRING as __version__
from ._library import library as _library_in_use
from .coefficients import Coefficients
from .ends import End, History
from .errors import (ArgumentError, BlowUpError, CallbackError, CancelledError, Error, FileError,
                     FormatError, MismatchError, ModelError, OutOfMemoryError, ResonanceError,
                     ToleranceError, UnstableError, UnsupportedError)
from .medium import Piecewise
from .model import Model
from .run import advance, advance_many, advance_observed, advance_steps, count_steps
from .scheme import Scheme, available_isas, largest_step
from .solver import Solver, SolverEnd, Statistics, solve
from .state import State

__all__ = [
    "ArgumentError", "BlowUpError", "Boundary", "CallbackError", "CancelledError", "Coefficients",
    "End", "Error", "FileError", "FormatError", "Isa", "MAX_COMPONENTS", "MAX_PIECES", "MAX_STEPS",
    "MAX_TERMS", "MAX_THREADS", "MAX_UNKNOWNS", "Method", "MismatchError", "Model", "ModelError",
    "Monotonicity", "Norm", "OutOfMemoryError", "Quantity", "Raw", "Regridding", "ResonanceError",
    "Sampling", "Scheme", "Solver", "State", "Statistics", "Status", "ToleranceError",
    "UnstableError", "UnsupportedError", "__version__", "advance", "advance_many",
    "advance_observed", "advance_steps", "analysis", "available_isas", "checkpoint", "count_steps",
    "largest_step", "library_version", "solve", "History", "Interpolation", "Piecewise",
    "SolverEnd", "Term"]


def library_version() -> str:
    """The version of the libtaho in use, which may be newer than this package."""
    return str(_library_in_use.taho_version().decode())
