"""Fourier stability analysis of implicit gas kinetic solvers: libkinstab from Python 3.9 on.

    kinstab.rate(scheme="gsis2", kn=0.01, dt=1).rate

Keywords are the command's flags, with _ for -, and choices are its words. `scheme`, `dt`, and `kn`
or `delta` are required. `velocity` is a grid's name, or a pair of nodes and weights.

SPDX-License-Identifier: GPL-3.0-or-later
"""
import ctypes
import dataclasses
import difflib
import functools
import math
import os
import sys
import warnings
import weakref
from ctypes import byref, c_char_p, c_double, c_int, c_size_t, c_uint, c_void_p
from typing import Annotated, Any, Callable, Optional, Sequence, TypeVar

__all__ = ["rate", "sweep", "matrix", "check", "version", "Rate", "Matrices", "Report", "Error",
           "InvalidError", "SingularError"]

_INSTALLED = r"""@LIBRARY@"""  # filled in when this file is installed
_USUAL_GRID = "hermite:8"
_Keywords = dict[str, Any]
_T = TypeVar("_T")


class Error(Exception):
    """The library could not answer. The message is its own."""


class InvalidError(Error, ValueError):
    """A parameter is out of range, or does not go with the others."""


class SingularError(Error):
    """The synthetic equations have no unique solution."""


# ---- The library, and the structs of <kinstab/kinstab.h> ----

_OK, _INVALID, _SINGULAR, _FAILED, _NO_MEMORY = range(5)
_SIGNATURES: dict[str, list[Any]] = {  # the result, then the arguments
    "version": [c_char_p],
    "status_message": [c_char_p, c_int],
    "velocity_named": [c_int, c_char_p, c_void_p],
    "velocity_new": [c_int, c_size_t, c_void_p, c_void_p, c_void_p],
    "velocity_free": [None, c_void_p],
    "problem_fault": [c_char_p, c_void_p],
    "run_fault": [c_char_p, c_void_p, c_void_p],
    "rate": [c_int, c_void_p, c_void_p],
    "sweep": [c_int, c_void_p, c_size_t, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p],
    "iterations": [c_double, c_void_p, c_double],
    "amplification": [c_int, c_void_p, c_void_p],
    "moment_name": [c_char_p, c_void_p, c_size_t],
    "matrix": [c_int, c_void_p, c_int, c_size_t, c_void_p],
    "check": [c_int, c_void_p, c_void_p, c_void_p],
}


@functools.cache
def _library() -> ctypes.CDLL:
    name = "libkinstab.so.0"
    built = os.path.join(os.path.dirname(os.path.abspath(__file__)), "..", "build", name)
    found = next(filter(os.path.exists, [_INSTALLED, built]), name)
    try:
        library = ctypes.CDLL(os.environ.get("KINSTAB_LIBRARY") or found)
    except OSError as cause:
        raise Error(f"{cause}. Set KINSTAB_LIBRARY to the path of {name}") from None
    for function, (result, *arguments) in _SIGNATURES.items():
        library_function = getattr(library, "kinstab_" + function)
        library_function.restype, library_function.argtypes = result, arguments
    return library


def _raise_unless_ok(status: int, fault: Callable[[], Any] = lambda: None) -> None:
    kinds = {_INVALID: InvalidError, _SINGULAR: SingularError, _NO_MEMORY: MemoryError}
    if status != _OK:
        message = status == _INVALID and fault() or _library().kinstab_status_message(status)
        raise kinds.get(status, Error)(message.decode())


def _warn(message: str) -> None:
    """Points at the caller's line."""
    level = 1
    while sys._getframe(level - 1).f_globals is globals():
        level += 1
    warnings.warn(message, stacklevel=level)


# The words of each choice, in the order of its enum.
_WORDS = {
    "scheme": ["cis", "gsis1", "gsis2", "holo"],
    "stress": ["laplacian", "full"],
    "kinetic_stencil": ["exact", "upwind1", "upwind2", "central2", "central4", "fromm", "upwind3"],
    "synthetic_stencil": ["exact", "", "", "central2", "central4"],
    "engine": ["auto", "quadrature", "fast"],
    "time": ["cn", "be", "bdf2"],
    "synthetic_time": ["cn", "be", "bdf2"],
    "synthetic_flux": ["central", "rhie-chow", "rusanov"],
    "consistency": ["off", "on"],
    "correction": ["on", "off"],
    "sweep_solver": ["exact", "upwind1", "lusgs", "jacobi"],
    "wall_closure": ["kinetic", "flux"],
    "flow": ["", "shear", "heat", "all", "plane", "duct"],
    "model": ["shakhov", "bgk", "es-bgk", "isothermal", "rykov"],
    "conserve": ["off", "on"],
}


class _Problem(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("scheme", c_int), ("stress", c_int), ("pr", c_double),
        ("kn", c_double), ("dt", c_double), ("theta", c_double), ("direction", c_double * 3),
        ("r", c_double), ("stream_weight", c_double), ("delta_eff", c_double), ("relax", c_double),
        ("velocity", c_void_p), ("kinetic_stencil", c_int), ("synthetic_stencil", c_int),
        ("dx", c_double * 3), ("engine", c_int), ("equations", c_void_p), ("user", c_void_p),
        ("time", c_int), ("synthetic_time", c_int), ("synthetic_flux", c_int),
        ("consistency", c_int), ("sweep_solver", c_int), ("passes", c_int), ("sweeps", c_int),
        ("no_correction", c_int), ("dimensions", c_int), ("wall_closure", c_int), ("flow", c_int),
        ("lagged_loss", c_double), ("relax_knudsen", c_double), ("model", c_int),
        ("components", c_int), ("internal_dof", c_double), ("collision_number", c_double),
        ("eucken_translation", c_double), ("eucken_internal", c_double), ("mach", c_double * 3),
        ("frequency", c_double), ("cfl", c_double), ("conserve", c_int)]


class _Run(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("theta_min", c_double), ("theta_max", c_double),
        ("length", c_double * 3), ("dx_max", c_double), ("kn_max", c_double),
        ("tolerance", c_double), ("trust_stress", c_int), ("skip_advice", c_int),
        ("threads", c_size_t), ("dx_coarsest", c_double * 3), ("wall_points", c_void_p),
        ("wall_count", c_int), ("periodic", c_int), ("said", c_uint), ("strict", c_int),
        ("mach_max", c_double * 3), ("sides", c_int * 2 * 3), ("accommodation", c_double * 2 * 3),
        ("edges", c_void_p * 3), ("edge_count", c_int * 3), ("subdomains", c_int * 3),
        ("drive", c_int), ("all_advice", c_int)]


def _named(*words: str) -> Callable[[int], str]:
    return lambda value: words[value] if value < len(words) else str(value)


def _named_bits(*words: str) -> Callable[[int], list[str]]:
    return lambda value: [word for bit, word in enumerate(words) if value >> bit & 1]


def _complex_row(row: Any) -> list[complex]:
    return [complex(*pair) for pair in row]


def _complex_rows(rows: Any) -> list[list[complex]]:
    return [_complex_row(row) for row in rows]


# A field of an answer is annotated with its C type and its conversion, and so lays out the struct.
_Real = Annotated[float, c_double, float]
_Pair = Annotated[list[float], c_double * 2, list]
_Triple = Annotated[list[float], c_double * 3, list]
_Row = Annotated[list[complex], c_double * 2 * 8, _complex_row]
_Matrix = Annotated[list[list[complex]], c_double * 2 * 8 * 8, _complex_rows]
_Stability = Annotated[str, c_int, _named("undecided", "stable", "unstable")]
_Mode = Annotated[str, c_int, _named("mixed", "longitudinal", "transverse")]
_Moments = Annotated[list[str], c_uint, _named_bits("rho", "u", "tau", "q", "sigma", "tau_r", "r")]


@dataclasses.dataclass(frozen=True)
class Rate:
    """kinstab_result, and the iterations that shrink the error by the tolerance."""

    rate: _Real
    error: _Real
    one_minus_rate: _Real
    stability: _Stability
    mode: _Mode
    moments: _Moments
    eigenvalues: _Row
    iterations: float


@dataclasses.dataclass(frozen=True)
class Matrices:
    """Lists of rows, on the moments that `state` names. eigenvectors[n] is of eigenvalues[n]."""

    C: _Matrix
    L: _Matrix
    R: _Matrix
    G: _Matrix
    eigenvalues: _Row
    eigenvectors: _Matrix
    state: Sequence[str] = ()


@dataclasses.dataclass(frozen=True)
class Report:
    """kinstab_report, whose fields the header explains.

    It is true where the command exits with 0: the run is stable and, if the check was strict, stays
    so with the common choices that were left unsaid.
    """

    stability: _Stability
    mode: _Mode
    moments: _Moments
    stress: Annotated[str, c_int, _named("laplacian", "full")]
    rate: _Real
    error: _Real
    theta: _Real
    direction: _Triple
    kn: _Real
    dx: _Real
    iterations: _Real
    false_convergence: _Real
    stress_rate: _Pair
    max_dt: _Real
    relax_min: _Real
    relax_max: _Real
    relax_best: _Real
    relax_best_rate: _Real
    delta_eff_min: _Real
    delta_eff_max: _Real
    delta_eff_best: _Real
    delta_eff_best_rate: _Real
    relax_knudsen_min: _Real
    relax_knudsen_max: _Real
    relax_knudsen_best: _Real
    relax_knudsen_best_rate: _Real
    sweeps_min: _Real
    sweeps_min_rate: _Real
    sweeps_best: _Real
    sweeps_best_rate: _Real
    passes_min: _Real
    passes_min_rate: _Real
    passes_best: _Real
    passes_best_rate: _Real
    flux_rate: _Triple
    closure_rate: _Pair
    cell: _Triple
    kinetic_passes: _Real
    transport_error: _Real
    modes: _Real
    coverage: Annotated[str, c_int, _named("unresolved", "searched", "every mode")]
    unless: Annotated[list[str], c_uint, _named_bits("consistency", "flow")]
    consistency_rate: _Real
    wall_rate: _Pair
    wall_error: _Pair
    wall_kn: _Pair
    wall_peak: _Pair
    wall_from: _Pair
    wall_to: _Pair
    wall_max_dt: _Real
    wall_stability: _Stability
    too_stretched: Annotated[bool, c_int, bool]
    mach: _Triple
    cfl_min: _Real
    cfl_max: _Real
    cfl_best: _Real
    cfl_best_rate: _Real
    box_rate: _Real
    box_error: _Real
    box_peak: _Triple
    box_growth: _Real
    drive_iterations: _Real
    box_cause: Annotated[str, c_int, _named("", "interior", "lagged side", "pseudo-time", "sides")]
    advice_cut: Annotated[bool, c_int, bool]
    strict: bool

    @property
    def stable(self) -> bool:
        return self.stability == "stable"

    def __bool__(self) -> bool:
        return self.stable and not (self.strict and self.unless)


def _mirrored(answer: type) -> dict[str, Any]:
    hints = answer.__annotations__.items()
    return {name: hint.__metadata__ for name, hint in hints if hasattr(hint, "__metadata__")}


@functools.cache
def _struct_of(answer: type) -> Any:
    fields = [(name, kind) for name, (kind, _) in _mirrored(answer).items()]
    return type(answer.__name__, (ctypes.Structure,), {"_fields_": [("size", c_size_t)] + fields})


def _new(struct: Any) -> Any:
    return struct(size=ctypes.sizeof(struct))


def _read(answer: type[_T], struct: Any, **more: float) -> _T:
    fields = _mirrored(answer).items()
    return answer(**{name: convert(getattr(struct, name)) for name, (_, convert) in fields}, **more)


# ---- From keywords to structs ----

_NUMBERS = ["pr", "kn", "dt", "theta", "r", "stream_weight", "relax", "delta_eff", "relax_knudsen",
            "lagged_loss", "internal_dof", "collision_number", "eucken_translation",
            "eucken_internal", "frequency", "cfl"]
_COUNTS = ["passes", "sweeps", "dimensions", "components"]
_COMPOUND = ["dx", "direction", "velocity"]
_KEYWORDS = [*_WORDS, *_NUMBERS, *_COUNTS, *_COMPOUND, "delta", "angle", "mach"]
_RIVALS = [("kn", "delta"), ("model", "pr"), ("time", "r"), ("time", "stream_weight"),
           ("direction", "angle")]


def _is_many(value: Any) -> bool:
    return not isinstance(value, str) and getattr(value, "ndim", hasattr(value, "__len__")) > 0


def _doubles(values: Sequence[float]) -> Any:
    return (c_double * len(values))(*values)


def _number(name: str, value: Any) -> float:
    """A struct takes zero for the default, so a zero that is meant must not get there."""
    if _is_many(value):
        raise InvalidError(f"{name} takes one value here")
    if float(value) == 0 and name not in ("theta", "lagged_loss", "angle", "mach", "frequency"):
        raise InvalidError(f"{name} must be positive")
    return float(value)


def _count(name: str, value: Any) -> int:
    if not (1 <= _number(name, value) < 2**31 and float(value).is_integer()):
        raise InvalidError(f"{name} must be a positive whole number")
    return int(value)


def _choice(name: str, value: Any) -> int:
    word = str(value).lower()
    word = {"true": "on", "false": "off", "gsis-i": "gsis1", "gsis-ii": "gsis2"}.get(word, word)
    if not word or word not in _WORDS[name]:
        raise InvalidError(f"{name} is one of {', '.join(filter(None, _WORDS[name]))}; "
                           f"not {value!r}")
    return _WORDS[name].index(word)


def _per_direction(name: str, value: Any) -> list[Any]:
    values = list(value) if _is_many(value) else [value]
    if not 1 <= len(values) <= 3:
        raise InvalidError(f"{name} has one to three directions")
    return values


def _triple(name: str, value: Any) -> Any:
    return (c_double * 3)(*(_number(name, entry) for entry in _per_direction(name, value)))


def _direction(keywords: _Keywords) -> Any:
    if "angle" in keywords:  # exact along the axes, where G splits into blocks
        degrees = _number("angle", keywords["angle"]) % 360
        return _doubles([0 if degrees % 180 == 90 else math.cos(math.radians(degrees)),
                         0 if degrees % 180 == 0 else math.sin(math.radians(degrees)), 0])
    direction = _per_direction("direction", keywords.get("direction", [1, 0, 0]))
    if len(direction) != 3 or not any(direction):
        raise InvalidError("a direction is three numbers, not all zero")
    return _doubles(direction)


class _Grid:
    def __init__(self, velocity: Any) -> None:
        self.address = c_void_p()
        if isinstance(velocity, str):
            status = _library().kinstab_velocity_named(velocity.encode(), byref(self.address))
        elif (_is_many(velocity) and len(velocity) == 2 and len(velocity[0]) == len(velocity[1])
              and all(_is_many(node) and len(node) == 3 for node in velocity[0])):
            nodes, weights = _doubles([v for node in velocity[0] for v in node]), velocity[1]
            status = _library().kinstab_velocity_new(len(weights), nodes, _doubles(weights),
                                                     byref(self.address))
        else:
            status = _INVALID
        _raise_unless_ok(status, lambda: b"velocity is exact, hermite:N, half:N, cubic:N, "
                         b"uniform:N:VMAX, or a pair of finite nodes (three numbers each) and "
                         b"their weights")
        weakref.finalize(self, _library().kinstab_velocity_free, self.address)


def _given(keywords: _Keywords) -> _Keywords:
    """The keywords that have a value, once they are known to go together."""
    given = {name: value for name, value in keywords.items() if value is not None}
    for name in keywords.keys() - _KEYWORDS:
        near = difflib.get_close_matches(name, _KEYWORDS, 1)
        raise TypeError(f"unknown keyword {name}" + "".join(f"; did you mean {n}?" for n in near))
    for names in (["scheme"], ["kn", "delta"], ["dt"]):
        if not given.keys() & names:
            raise TypeError(f"give {' or '.join(names)}")
    for first, second in _RIVALS:
        if first in given and second in given and str(given[first]).lower() != "es-bgk":
            raise InvalidError(f"give {first} or {second}, but not both")
    return given


def _problem(given: _Keywords, walls: bool = False) -> Any:
    p = _new(_Problem)
    p.theta, p.direction = 1, _direction(given)
    for name, value in given.items():
        if name == "delta":
            p.kn = 1 / _number(name, value)
        elif name in _WORDS:
            setattr(p, "no_correction" if name == "correction" else name, _choice(name, value))
        elif name in _NUMBERS + _COUNTS + ["dx", "mach"]:
            read = _triple if name in ("dx", "mach") else _count if name in _COUNTS else _number
            setattr(p, name, read(name, value))
    velocity = given.get("velocity")
    if velocity is None and (p.sweep_solver or p.lagged_loss or p.cfl) and not walls:
        velocity = _USUAL_GRID
        _warn(f"inexact sweeps need a velocity grid, so {velocity} is used; give yours as velocity")
    if velocity is not None and not (isinstance(velocity, str) and velocity == "exact"):
        p.grid = _Grid(velocity)  # lives as long as the problem
        p.velocity = p.grid.address
    return p


def _mode_problem(given: _Keywords) -> Any:
    p = _problem(given)
    if "dx" in given and not (p.kinetic_stencil or p.synthetic_stencil):
        raise InvalidError("dx has no effect without kinetic_stencil or synthetic_stencil")
    return p


def _interval(name: str, value: Any) -> list[float]:
    ends = [_number(name, end) for end in (value if _is_many(value) else [value, value])]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise InvalidError(f"{name} is one value, or an interval (MIN, MAX)")
    return ends


def _take_intervals(given: _Keywords, run: Any) -> _Keywords:
    """Moves the upper ends into the run, and returns the problem's keywords."""
    rest = dict(given)
    if "delta" in rest:
        rest["kn"] = [1 / end for end in reversed(_interval("delta", rest.pop("delta")))]
    rest["kn"], run.kn_max = _interval("kn", rest["kn"])
    if "theta" in rest:
        run.theta_min, run.theta_max = _interval("theta", rest.pop("theta"))
    if "mach" in rest:
        ends = [_interval("mach", component) for component in _per_direction("mach", rest["mach"])]
        near, far = [low for low, _ in ends], [high for _, high in ends]
        if near != far:  # a far end of zero would be no interval
            near, far = (near, far) if any(far) else (far, near)
            run.mach_max = _triple("mach", far)
        rest["mach"] = near
    if "dx" in rest:
        cells = [_interval("dx", cell) for cell in _per_direction("dx", rest["dx"])]
        if run.length[0] and len(cells) not in (1, sum(map(bool, run.length))):
            raise InvalidError("give dx as one cell size, or as one for each length; a graded "
                               "direction is dx=[(MIN, MAX)]")
        rest["dx"] = [finest for finest, _ in cells]
        for d, (finest, coarsest) in enumerate(cells * 3 if len(cells) == 1 else cells):
            if coarsest > finest and (run.length[d] or d == 0):
                run.dx_coarsest[d] = coarsest
    return rest


def _take_mesh(points: Sequence[float], walls: bool, given: _Keywords, run: Any) -> _Keywords:
    if run.length[0] or given.keys() & {"dx", "theta"}:
        raise InvalidError("a mesh gives the length and the cells, so leave out length, dx, theta")
    cells = [right - left for left, right in zip(points, points[1:])]
    if not cells or not all(cell > 0 for cell in cells):
        raise InvalidError("a mesh is two or more rising points")
    if not walls:
        run.length[0] = points[-1] - points[0]
        return dict(given, dx=[(min(cells), max(cells))])
    run.points = _doubles(points)  # lives as long as the run
    run.wall_points, run.wall_count = ctypes.addressof(run.points), len(points)
    return given


_SIDES = ["", "open", "mirror", "wall", "periodic"]
_DRIVES = ["", "lid", "force", "heat", "pressure"]


def _side(text: str) -> tuple[int, float]:
    word, colon, alpha = text.strip().lower().partition(":")
    if not word or word not in _SIDES or (colon and word != "wall"):
        raise InvalidError(f"a side is open, mirror, wall, wall:ALPHA or periodic; not {text!r}")
    try:
        accommodation = float(alpha) if colon else 1.0
    except ValueError:
        raise InvalidError(f"the accommodation in {text!r} is not a number") from None
    return _SIDES.index(word if accommodation else "mirror"), accommodation


def _take_box(sides: Any, mesh: Any, given: _Keywords, run: Any) -> _Keywords:
    """A mesh is the edges of the cells: one sequence, or one for each direction."""
    if mesh is not None:
        if run.length[0] or "dx" in given:
            raise InvalidError("a mesh gives the length and the cells, so leave out length and dx")
        axes = _per_direction("mesh", mesh if len(mesh) and _is_many(mesh[0]) else [mesh])
        run.points = [_doubles(axis) for axis in axes]  # live as long as the run
        for d, points in enumerate(run.points):
            run.edges[d], run.edge_count[d] = ctypes.addressof(points), len(points)
    entries = _per_direction("sides", sides.split(",") if isinstance(sides, str) else sides)
    directions = sum(bool(run.length[d] or run.edge_count[d]) for d in range(3))
    for d, entry in enumerate(entries * max(1, directions) if len(entries) == 1 else entries):
        low, slash, high = entry.partition("/")
        for end, text in enumerate([low, high if slash else low]):
            run.sides[d][end], run.accommodation[d][end] = _side(text)
    return {"wall_closure": "flux", **given}


# ---- The analyses ----

def version() -> str:
    """The library's version."""
    return str(_library().kinstab_version().decode())


def rate(*, tolerance: float = 1e-10, **parameters: Any) -> Rate:
    """How fast the error decays on one Fourier mode."""
    problem, result = _mode_problem(_given(parameters)), _new(_struct_of(Rate))
    if not 0 < tolerance < 1:
        raise InvalidError("the tolerance must lie between 0 and 1")
    _raise_unless_ok(_library().kinstab_rate(byref(problem), byref(result)),
                     lambda: _library().kinstab_problem_fault(byref(problem)))
    return _read(Rate, result, iterations=_library().kinstab_iterations(byref(result), tolerance))


def matrix(**parameters: Any) -> Matrices:
    """C, L, R and G on one Fourier mode, and the eigenpairs of G."""
    problem, state = _mode_problem(_given(parameters)), list[str]()
    while name := _library().kinstab_moment_name(byref(problem), len(state)):
        state.append(name.decode())
    parts = []
    for part in range(6):  # kinstab_matrix_part; the eigenvalues fill the first row
        entries = (c_double * 2 * len(state) * len(state))()
        _raise_unless_ok(_library().kinstab_matrix(byref(problem), part, len(state), entries),
                         lambda: _library().kinstab_problem_fault(byref(problem)))
        parts.append(_complex_rows(entries))
    return Matrices(parts[0], parts[1], parts[2], parts[3], parts[5][0], parts[4], state)


def _sweep_points(problem: Any, count: int, columns: _Keywords) -> tuple[Any, Any]:
    """Rates and errors over columns of kn, dt and theta, which are arrays of ctypes."""
    rates, errors = (c_double * count)(), (c_double * count)()
    status = _library().kinstab_sweep(byref(problem), count, columns.get("kn"), columns.get("dt"),
                                      columns.get("theta"), rates, errors)
    # The status is that of the first point without a rate, and a later one may be invalid.
    for i in (i for i in range(count) if math.isnan(rates[i])) if status else ():
        for name, column in columns.items():
            setattr(problem, name, column[i])
        fault = _library().kinstab_problem_fault(byref(problem))
        _raise_unless_ok(_INVALID if fault else _OK, lambda: fault)
    if status == _FAILED:
        _warn(_library().kinstab_status_message(status).decode())
    elif status != _SINGULAR:
        _raise_unless_ok(status)
    return rates, errors


def _sweep_columns(given: _Keywords, count: int, columns: _Keywords,
                   to_doubles: Callable[[Any], Any]) -> tuple[Any, Any]:
    if columns.keys() - {"kn", "dt", "theta", "delta"}:
        points = [dict(given, **dict(zip(columns, row))) for row in zip(*columns.values())]
        pairs = [_sweep_points(_mode_problem(point), 1, {}) for point in points]
        return _doubles([pair[0][0] for pair in pairs]), _doubles([pair[1][0] for pair in pairs])
    problem = _mode_problem({name: given[name] for name in given.keys() - columns})
    arrays = {name: to_doubles(column) for name, column in columns.items()}
    if "delta" in arrays:
        arrays["kn"] = _doubles([1 / _number("delta", delta) for delta in arrays.pop("delta")])
    return _sweep_points(problem, count, arrays)


def sweep(*, errors: bool = False, **parameters: Any) -> Any:
    """The rates at many points, or with `errors` the rates and their errors. NaN is no rate.

    Any parameter but dx, direction and velocity may be a sequence. Sequences have one length, are
    read side by side, and give a list. NumPy arrays are broadcast, and give an array. Varying only
    kn or delta, dt and theta is much the quickest. Each entry of a sequence `mach` is one point's:
    a number, or a list of components.
    """
    given = _given(parameters)
    many = {name: v for name, v in given.items() if _is_many(v) and name not in _COMPOUND}
    numpy: Any = sys.modules.get("numpy")
    if numpy and any(isinstance(values, numpy.ndarray) for values in many.values()):
        arrays = numpy.broadcast_arrays(*many.values())
        found = _sweep_columns(given, arrays[0].size, {n: a.ravel() for n, a in zip(many, arrays)},
                               lambda a: (c_double * a.size).from_buffer(a.astype(float)))
        results = [numpy.frombuffer(column).reshape(arrays[0].shape) for column in found]
    else:
        count, *others = {len(values) for values in many.values()} or {1}
        if others:
            raise InvalidError(f"{' and '.join(many)} must have the same length")
        results = [list(column) for column in _sweep_columns(given, count, many, _doubles)]
    return tuple(results) if errors else results[0]


def _run_problem(given: _Keywords, run: Any) -> Any:
    run.trust_stress = "stress" in given
    run.said = ("consistency" in given) | ("flow" in given) << 1
    has_sides = bool(run.wall_count or run.sides[0][0])
    if (run.length[0] or has_sides) and given.keys() & {"direction", "angle"}:
        raise InvalidError("a direction goes with theta; with a mesh, every direction is searched")
    return _problem(_take_intervals(given, run), walls=has_sides)


def check(*, length: Any = None, mesh: Optional[Sequence[Any]] = None, walls: bool = False,
          periodic: bool = False, tolerance: float = 1e-10, no_advice: bool = False,
          strict: bool = False, threads: int = 1, sides: Any = None, subdomains: Any = None,
          drive: Optional[str] = None, all_advice: bool = False, **parameters: Any) -> Report:
    """The worst case of a run, and what to change.

    Give `theta`, or `length` and `dx` with an entry for each direction, or the points of a `mesh`,
    which `walls` needs. kn, delta, theta and each entry of dx and mach may be an interval
    (MIN, MAX). With `sides`, such as "open,wall:0.8/mirror", the box decides the verdict, and
    `mesh` may hold the edges of each direction.
    """
    given, run, report = _given(parameters), _new(_Run), _new(_struct_of(Report))
    run.tolerance, run.threads = _number("tolerance", tolerance), _count("threads", threads)
    run.periodic, run.skip_advice, run.strict = bool(periodic), bool(no_advice), bool(strict)
    if length is not None:
        run.length = _triple("length", length)
    run.all_advice = bool(all_advice)
    if subdomains is not None:
        run.subdomains = (c_int * 3)(*(_count("subdomains", parts)
                                       for parts in _per_direction("subdomains", subdomains)))
    if drive is not None:
        if drive not in _DRIVES[1:]:
            raise InvalidError(f"drive is one of {', '.join(_DRIVES[1:])}; not {drive!r}")
        run.drive = _DRIVES.index(drive)
    if sides is not None and walls:
        raise InvalidError("give sides or walls, but not both")
    if sides is not None:
        given = _take_box(sides, mesh, given, run)
    elif mesh is not None:
        given = _take_mesh([float(point) for point in mesh], walls, given, run)
    elif walls:
        raise InvalidError("walls need the points of a mesh")
    problem = _run_problem(given, run)
    _raise_unless_ok(_library().kinstab_check(byref(problem), byref(run), byref(report)),
                     lambda: _library().kinstab_run_fault(byref(problem), byref(run)))
    return _read(Report, report, strict=bool(strict))
