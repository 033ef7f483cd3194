"""Made from the C headers by `make bindings`. Do not edit."""
from enum import IntEnum, IntFlag

CHECKPOINT_VERSION = 2
MAX_COMPONENTS = 16
MAX_UNKNOWNS = 256
MAX_TERMS = 16
MAX_PIECES = 32
MAX_STEPS = 1000000000000000
MAX_THREADS = 1024
VERSION_MAJOR = 1
VERSION_MINOR = 1
VERSION_PATCH = 0
VERSION_NUMBER = 10100
VERSION_STRING = "1.1.0"


class Monotonicity(IntEnum):
    HOLDS = 0
    SOURCE = 1
    CENTRE = 2
    NEIGHBOUR = 3


class Quantity(IntEnum):
    U = 0
    FLUX = 1
    F = 2
    Z = 3


class Norm(IntEnum):
    MAX = 0
    L1 = 1
    L2 = 2


class Side(IntEnum):
    LEFT = 0
    RIGHT = 1


class Boundary(IntEnum):
    REST = 0
    FIXED = 1
    PERIODIC = 2
    OUTFLOW = 3
    WALL = 4
    INFLOW = 5
    GHOST = 6


class Interpolation(IntEnum):
    STEPS = 0
    RAMPS = 1


class Term(IntFlag):
    RATE = 1
    ABSORPTION = 2
    FIXED_SOURCE = 4
    SOURCE = 8
    STIFF_SOURCE = 16
    DIFFUSION = 32
    VARYING_MAXWELLIANS = 64


class Regridding(IntEnum):
    SMOOTH = 0
    POSITIVE = 1


class Method(IntEnum):
    STD = 0
    ROE = 1
    TAHO = 2
    AHO2P = 3
    WB_GT = 4
    TAHO_D = 5
    KINETIC2 = 6
    MUSCL = 7
    CUSTOM = 100


class Isa(IntEnum):
    AUTO = 0
    BASELINE = 1
    AVX2 = 2
    AVX512 = 3
    NEON = 4


class Statistic(IntEnum):
    UPDATES = 0
    STEPS = 1
    ATTEMPTS = 2
    REGRIDS = 3
    CELLS = 4


class Sampling(IntEnum):
    AVERAGES = 0
    POINTS = 1
    SHARPENED = 2


class Status(IntEnum):
    OK = 0
    ERROR_ARGUMENT = 1
    ERROR_MEMORY = 2
    ERROR_LIMIT = 3
    ERROR_MODEL = 4
    ERROR_UNSUPPORTED = 5
    ERROR_RESONANCE = 6
    ERROR_UNSTABLE = 7
    ERROR_MISMATCH = 8
    ERROR_CALLBACK = 9
    ERROR_BLOW_UP = 10
    ERROR_CANCELLED = 11
    ERROR_IO = 12
    ERROR_FORMAT = 13
    ERROR_VERSION = 14
    ERROR_TOLERANCE = 15
    ERROR_MPI = 16


ENUMS = {"taho_monotonicity", "taho_quantity", "taho_norm", "taho_side", "taho_boundary",
         "taho_interpolation", "taho_term", "taho_regridding", "taho_method", "taho_isa",
         "taho_statistic", "taho_sampling", "taho_status"}

CALLBACKS: dict[str, tuple[str, dict[str, str]]] = {
    "taho_inflow_fn": ("int", {
        "context": "void *", "points": "size_t", "t": "const double []", "f": "double []"}),
    "taho_ghost_fn": ("int", {
        "context": "void *", "t": "double", "edge": "const double []", "ghost": "double []"}),
    "taho_source_fn": ("int", {
        "context": "void *", "t": "double", "points": "size_t", "x": "const double []",
        "f": "const double []", "r": "double []"}),
    "taho_varying_fn": ("int", {
        "context": "void *", "points": "size_t", "x": "const double []", "u": "const double []",
        "values": "double []"}),
    "taho_field_fn": ("int", {
        "context": "void *", "points": "size_t", "u": "const double []", "values": "double []"}),
    "taho_observer_fn": ("int", {
        "context": "void *", "index": "size_t", "state": "const taho_state *"}),
    "taho_progress_fn": ("int", {
        "context": "void *", "t": "double", "t_end": "double"}),
    "taho_profile_fn": ("int", {
        "context": "void *", "points": "size_t", "x": "const double []", "u": "double []"}),
    "taho_task_fn": ("void", {
        "task_context": "void *", "index": "size_t"}),
    "taho_parallel_for_fn": ("int", {
        "context": "void *", "count": "size_t", "task": "taho_task_fn", "task_context": "void *"}),
}

FUNCTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "taho_model_dissipative_form": ("taho_status", {
        "model": "const taho_model *", "symmetriser": "const double []", "d": "double []",
        "d_inverse": "double []", "h": "double []", "a": "double []", "count": "size_t"}),
    "taho_model_f_to_z": ("taho_status", {
        "model": "const taho_model *", "symmetriser": "const double []", "points": "size_t",
        "f": "const double []", "u": "double []", "z": "double []"}),
    "taho_model_z_to_f": ("taho_status", {
        "model": "const taho_model *", "symmetriser": "const double []", "points": "size_t",
        "u": "const double []", "z": "const double []", "f": "double []"}),
    "taho_model_condition_ed": ("taho_status", {
        "model": "const taho_model *", "hessian": "taho_field_fn", "context": "void *",
        "u_min": "const double []", "u_max": "const double []", "holds": "int *",
        "velocity": "size_t *", "u": "double []"}),
    "taho_model_chapman_enskog": ("taho_status", {
        "model": "const taho_model *", "u": "const double []", "drift": "double []",
        "diffusion": "double []", "count": "size_t"}),
    "taho_model_monotone_bounds": ("taho_status", {
        "model": "const taho_model *", "dx": "double", "u_min": "const double []",
        "u_max": "const double []", "dx_max": "double *", "dt_min": "double *",
        "dt_max": "double *"}),
    "taho_scheme_monotonicity": ("taho_status", {
        "scheme": "const taho_scheme *", "u_min": "const double []", "u_max": "const double []",
        "verdict": "taho_monotonicity *", "velocity": "size_t *", "offset": "int *",
        "u": "double []"}),
    "taho_scheme_monotone_steps": ("taho_status", {
        "scheme": "const taho_scheme *", "u_min": "const double []", "u_max": "const double []",
        "dt_min": "double *", "dt_max": "double *"}),
    "taho_scheme_amplification": ("taho_status", {
        "scheme": "const taho_scheme *", "u": "const double []", "theta": "double",
        "real": "double []", "imaginary": "double []", "count": "size_t"}),
    "taho_scheme_von_neumann": ("taho_status", {
        "scheme": "const taho_scheme *", "u": "const double []", "stable": "int *",
        "radius": "double *", "theta": "double *"}),
    "taho_scheme_long_wave": ("taho_status", {
        "scheme": "const taho_scheme *", "u": "const double []", "drift": "double []",
        "diffusion": "double []", "excess": "double []", "count": "size_t"}),
    "taho_state_get_z": ("taho_status", {
        "state": "const taho_state *", "symmetriser": "const double []", "z": "double []",
        "count": "size_t"}),
    "taho_state_moments": ("taho_status", {
        "state": "const taho_state *", "mass": "double []", "centre": "double []",
        "variance": "double []", "count": "size_t"}),
    "taho_state_norm": ("taho_status", {
        "state": "const taho_state *", "quantity": "taho_quantity", "norm": "taho_norm",
        "values": "double []", "count": "size_t"}),
    "taho_state_distance": ("taho_status", {
        "state": "const taho_state *", "other": "const taho_state *", "quantity": "taho_quantity",
        "norm": "taho_norm", "values": "double []", "count": "size_t"}),
    "taho_fit_decay": ("taho_status", {
        "points": "size_t", "t": "const double []", "values": "const double []", "c": "double *",
        "gamma": "double *"}),
    "taho_step_arrays": ("taho_status", {
        "scheme": "const taho_scheme *", "cells": "size_t", "f": "const double []",
        "f_new": "double []", "row_stride": "size_t", "cell_stride": "size_t",
        "crossed": "double []"}),
    "taho_scheme_count_ghost_cells": ("taho_status", {
        "scheme": "const taho_scheme *", "steps": "size_t", "ghosts": "size_t *"}),
    "taho_advance_arrays": ("taho_status", {
        "scheme": "const taho_scheme *", "steps": "size_t", "cells": "size_t", "ghosts": "size_t",
        "f": "const double []", "f_new": "double []", "row_stride": "size_t",
        "cell_stride": "size_t", "x0": "double", "t": "double", "crossed": "double []"}),
    "taho_state_set_boundary_rest": ("taho_status", {
        "state": "taho_state *", "side": "taho_side"}),
    "taho_state_set_boundary_fixed": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "u": "const double []", "count": "size_t"}),
    "taho_state_set_boundary_periodic": ("taho_status", {
        "state": "taho_state *"}),
    "taho_state_set_boundary_outflow": ("taho_status", {
        "state": "taho_state *", "side": "taho_side"}),
    "taho_state_set_boundary_wall": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "parity": "const double []"}),
    "taho_state_set_boundary_inflow": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "inflow": "taho_inflow_fn",
        "context": "void *"}),
    "taho_state_set_boundary_inflow_constant": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "f": "const double []", "count": "size_t"}),
    "taho_state_set_boundary_inflow_table": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "points": "size_t",
        "times": "const double []", "f": "const double []", "interpolation": "taho_interpolation"}),
    "taho_state_set_boundary_ghost": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "ghost": "taho_ghost_fn",
        "context": "void *"}),
    "taho_state_get_boundary": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "kind": "taho_boundary *"}),
    "taho_state_get_boundary_fixed": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "u": "double []", "count": "size_t"}),
    "taho_state_get_boundary_wall": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "parity": "double []",
        "count": "size_t"}),
    "taho_state_get_crossed": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "mass": "double []",
        "count": "size_t"}),
    "taho_checkpoint_save": ("taho_status", {
        "state": "const taho_state *", "path": "const char *"}),
    "taho_checkpoint_load": ("taho_status", {
        "out": "taho_state **", "model": "const taho_model *", "path": "const char *"}),
    "taho_checkpoint_inspect": ("taho_status", {
        "path": "const char *", "k": "size_t *", "m": "size_t *", "cells": "size_t *",
        "x0": "double *", "dx": "double *", "t": "double *"}),
    "taho_checkpoint_size": ("taho_status", {
        "state": "const taho_state *", "size": "size_t *"}),
    "taho_checkpoint_save_buffer": ("taho_status", {
        "state": "const taho_state *", "buffer": "void *", "size": "size_t"}),
    "taho_checkpoint_load_buffer": ("taho_status", {
        "out": "taho_state **", "model": "const taho_model *", "buffer": "const void *",
        "size": "size_t"}),
    "taho_checkpoint_inspect_buffer": ("taho_status", {
        "buffer": "const void *", "size": "size_t", "k": "size_t *", "m": "size_t *",
        "cells": "size_t *", "x0": "double *", "dx": "double *", "t": "double *"}),
    "taho_coefficient_w": ("taho_status", {
        "model": "const taho_model *", "w": "double []", "count": "size_t"}),
    "taho_coefficient_a": ("taho_status", {
        "model": "const taho_model *", "a": "double []", "count": "size_t"}),
    "taho_coefficient_p": ("taho_status", {
        "model": "const taho_model *", "p": "double []", "count": "size_t"}),
    "taho_coefficient_g": ("taho_status", {
        "model": "const taho_model *", "rho": "double", "q": "const double []", "g": "double []",
        "count": "size_t"}),
    "taho_coefficient_gamma": ("taho_status", {
        "model": "const taho_model *", "rho": "double", "q": "const double []", "points": "size_t",
        "u": "const double []", "gamma": "double []"}),
    "taho_coefficient_gamma_jacobian": ("taho_status", {
        "model": "const taho_model *", "rho": "double", "q": "const double []", "points": "size_t",
        "u": "const double []", "jacobian": "double []"}),
    "taho_coefficient_c": ("taho_status", {
        "model": "const taho_model *", "rho": "double", "c": "double []", "count": "size_t"}),
    "taho_coefficient_c_function": ("taho_status", {
        "model": "const taho_model *", "rho": "double", "points": "size_t", "u": "const double []",
        "values": "double []"}),
    "taho_state_start_history": ("taho_status", {
        "state": "taho_state *", "side": "taho_side", "interval": "double"}),
    "taho_state_clear_history": ("taho_status", {
        "state": "taho_state *", "side": "taho_side"}),
    "taho_state_get_history_length": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "spans": "size_t *"}),
    "taho_state_get_history": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "spans": "size_t",
        "times": "double []", "lengths": "double []", "flux": "double []"}),
    "taho_state_sample_history": ("taho_status", {
        "state": "const taho_state *", "side": "taho_side", "points": "size_t",
        "t": "const double []", "flux": "double []"}),
    "taho_model_create_varying": ("taho_status", {
        "out": "taho_model **", "k": "size_t", "m": "size_t", "velocities": "const double []",
        "maxwellian": "taho_varying_fn", "context": "void *", "rest": "const double []",
        "x": "double"}),
    "taho_model_create_jin_xin_varying": ("taho_status", {
        "out": "taho_model **", "k": "size_t", "lambda": "double", "flux": "taho_varying_fn",
        "context": "void *", "rest": "const double []", "x": "double"}),
    "taho_model_set_rate": ("taho_status", {
        "model": "taho_model *", "rate": "taho_profile_fn", "context": "void *"}),
    "taho_model_set_rate_constant": ("taho_status", {
        "model": "taho_model *", "rate": "const double []", "count": "size_t"}),
    "taho_model_set_absorption": ("taho_status", {
        "model": "taho_model *", "sigma": "taho_profile_fn", "context": "void *"}),
    "taho_model_set_absorption_constant": ("taho_status", {
        "model": "taho_model *", "sigma": "const double []", "count": "size_t"}),
    "taho_model_set_fixed_source": ("taho_status", {
        "model": "taho_model *", "source": "taho_profile_fn", "context": "void *"}),
    "taho_model_set_fixed_source_constant": ("taho_status", {
        "model": "taho_model *", "source": "const double []", "count": "size_t"}),
    "taho_model_set_source": ("taho_status", {
        "model": "taho_model *", "source": "taho_source_fn", "context": "void *"}),
    "taho_model_set_source_stiff": ("taho_status", {
        "model": "taho_model *", "stiff": "int"}),
    "taho_model_set_diffusion": ("taho_status", {
        "model": "taho_model *", "d": "const double []", "count": "size_t"}),
    "taho_model_get_terms": ("taho_status", {
        "model": "const taho_model *", "terms": "int *"}),
    "taho_model_get_diffusion": ("taho_status", {
        "model": "const taho_model *", "d": "double []", "count": "size_t"}),
    "taho_model_maxwellian_at": ("taho_status", {
        "model": "const taho_model *", "points": "size_t", "x": "const double []",
        "u": "const double []", "maxwellian": "double []"}),
    "taho_model_flux_at": ("taho_status", {
        "model": "const taho_model *", "points": "size_t", "x": "const double []",
        "u": "const double []", "flux": "double []"}),
    "taho_state_get_rate": ("taho_status", {
        "state": "const taho_state *", "rate": "double []", "count": "size_t"}),
    "taho_state_get_absorption": ("taho_status", {
        "state": "const taho_state *", "sigma": "double []", "count": "size_t"}),
    "taho_state_get_fixed_source": ("taho_status", {
        "state": "const taho_state *", "source": "double []", "count": "size_t"}),
    "taho_state_get_added": ("taho_status", {
        "state": "const taho_state *", "mass": "double []", "count": "size_t"}),
    "taho_model_create_jin_xin": ("taho_status", {
        "out": "taho_model **", "lambda": "double", "flux": "const double []", "terms": "size_t"}),
    "taho_model_create_jin_xin_at": ("taho_status", {
        "out": "taho_model **", "lambda": "double", "flux": "const double []", "terms": "size_t",
        "rest": "double"}),
    "taho_model_create_jin_xin_callback": ("taho_status", {
        "out": "taho_model **", "k": "size_t", "lambda": "double", "flux": "taho_field_fn",
        "jacobian": "taho_field_fn", "context": "void *", "rest": "const double []"}),
    "taho_model_create_three_velocity": ("taho_status", {
        "out": "taho_model **", "lambda": "double", "beta": "double", "flux": "const double []",
        "terms": "size_t", "rest": "double"}),
    "taho_model_create_polynomial": ("taho_status", {
        "out": "taho_model **", "m": "size_t", "velocities": "const double []",
        "coefficients": "const double []", "terms": "size_t"}),
    "taho_model_create_piecewise": ("taho_status", {
        "out": "taho_model **", "m": "size_t", "velocities": "const double []", "pieces": "size_t",
        "breaks": "const double []", "coefficients": "const double []", "terms": "size_t",
        "rest": "double"}),
    "taho_model_create_linear": ("taho_status", {
        "out": "taho_model **", "k": "size_t", "m": "size_t", "velocities": "const double []",
        "weights": "const double []"}),
    "taho_model_create_callback": ("taho_status", {
        "out": "taho_model **", "k": "size_t", "m": "size_t", "velocities": "const double []",
        "maxwellian": "taho_field_fn", "jacobian": "taho_field_fn", "context": "void *",
        "rest": "const double []"}),
    "taho_model_clone": ("taho_status", {
        "out": "taho_model **", "model": "const taho_model *"}),
    "taho_model_destroy": ("void", {
        "model": "taho_model *"}),
    "taho_model_set_tau": ("taho_status", {
        "model": "taho_model *", "tau": "double"}),
    "taho_model_set_rest_state": ("taho_status", {
        "model": "taho_model *", "u": "const double []", "count": "size_t"}),
    "taho_model_set_batch": ("taho_status", {
        "model": "taho_model *", "points": "size_t"}),
    "taho_model_get_shape": ("taho_status", {
        "model": "const taho_model *", "k": "size_t *", "m": "size_t *"}),
    "taho_model_get_tau": ("taho_status", {
        "model": "const taho_model *", "tau": "double *"}),
    "taho_model_get_rest_state": ("taho_status", {
        "model": "const taho_model *", "u": "double []", "count": "size_t"}),
    "taho_model_get_velocities": ("taho_status", {
        "model": "const taho_model *", "velocities": "double []", "count": "size_t"}),
    "taho_model_maxwellian": ("taho_status", {
        "model": "const taho_model *", "points": "size_t", "u": "const double []",
        "maxwellian": "double []"}),
    "taho_model_jacobian": ("taho_status", {
        "model": "const taho_model *", "points": "size_t", "u": "const double []",
        "jacobian": "double []"}),
    "taho_model_flux": ("taho_status", {
        "model": "const taho_model *", "points": "size_t", "u": "const double []",
        "flux": "double []"}),
    "taho_state_regrid": ("taho_status", {
        "out": "taho_state **", "state": "const taho_state *", "cells": "size_t", "x0": "double",
        "dx": "double", "regridding": "taho_regridding"}),
    "taho_advance": ("taho_status", {
        "scheme": "const taho_scheme *", "state": "taho_state *", "t_end": "double"}),
    "taho_advance_steps": ("taho_status", {
        "scheme": "const taho_scheme *", "state": "taho_state *", "steps": "uint64_t"}),
    "taho_advance_observed": ("taho_status", {
        "scheme": "const taho_scheme *", "state": "taho_state *", "count": "size_t",
        "times": "const double []", "observer": "taho_observer_fn", "context": "void *"}),
    "taho_count_steps": ("taho_status", {
        "scheme": "const taho_scheme *", "state": "const taho_state *", "t_end": "double",
        "steps": "uint64_t *", "last": "double *"}),
    "taho_state_set_progress": ("taho_status", {
        "state": "taho_state *", "progress": "taho_progress_fn", "context": "void *",
        "interval": "uint64_t"}),
    "taho_state_get_failure": ("taho_status", {
        "state": "const taho_state *", "x_min": "double *", "x_max": "double *"}),
    "taho_scheme_create": ("taho_status", {
        "out": "taho_scheme **", "model": "const taho_model *", "method": "taho_method",
        "dx": "double", "dt": "double"}),
    "taho_scheme_create_custom": ("taho_status", {
        "out": "taho_scheme **", "model": "const taho_model *", "dx": "double", "dt": "double",
        "q": "const double []", "c": "const double []", "beta": "const double []",
        "mu": "const double []", "epsilon": "const double []"}),
    "taho_scheme_create_callback": ("taho_status", {
        "out": "taho_scheme **", "model": "const taho_model *", "dx": "double", "dt": "double",
        "q": "const double []", "c": "const double []", "beta": "const double []",
        "b": "taho_field_fn", "context": "void *"}),
    "taho_scheme_destroy": ("void", {
        "scheme": "taho_scheme *"}),
    "taho_method_largest_step": ("taho_status", {
        "model": "const taho_model *", "method": "taho_method", "dx": "double", "dt": "double *"}),
    "taho_method_name": ("const char *", {
        "method": "taho_method"}),
    "taho_scheme_copy_model": ("taho_status", {
        "out": "taho_model **", "scheme": "const taho_scheme *"}),
    "taho_scheme_get_shape": ("taho_status", {
        "scheme": "const taho_scheme *", "k": "size_t *", "m": "size_t *"}),
    "taho_scheme_get_method": ("taho_status", {
        "scheme": "const taho_scheme *", "method": "taho_method *"}),
    "taho_scheme_get_steps": ("taho_status", {
        "scheme": "const taho_scheme *", "dx": "double *", "dt": "double *"}),
    "taho_scheme_get_q": ("taho_status", {
        "scheme": "const taho_scheme *", "q": "double []", "count": "size_t"}),
    "taho_scheme_get_beta": ("taho_status", {
        "scheme": "const taho_scheme *", "beta": "double []", "count": "size_t"}),
    "taho_scheme_b": ("taho_status", {
        "scheme": "const taho_scheme *", "points": "size_t", "u": "const double []",
        "b": "double []"}),
    "taho_scheme_set_isa": ("taho_status", {
        "scheme": "taho_scheme *", "isa": "taho_isa"}),
    "taho_scheme_get_isa": ("taho_status", {
        "scheme": "const taho_scheme *", "isa": "taho_isa *"}),
    "taho_isa_available": ("int", {
        "isa": "taho_isa"}),
    "taho_isa_name": ("const char *", {
        "isa": "taho_isa"}),
    "taho_solve": ("taho_status", {
        "out": "taho_state **", "model": "const taho_model *", "initial": "taho_profile_fn",
        "context": "void *", "x_min": "double", "x_max": "double", "t_end": "double",
        "tolerance": "double"}),
    "taho_solver_create": ("taho_status", {
        "out": "taho_solver **", "model": "const taho_model *", "initial": "taho_profile_fn",
        "context": "void *", "x_min": "double", "x_max": "double", "tolerance": "double"}),
    "taho_solver_create_f": ("taho_status", {
        "out": "taho_solver **", "model": "const taho_model *", "initial": "taho_profile_fn",
        "context": "void *", "x_min": "double", "x_max": "double", "tolerance": "double"}),
    "taho_solver_destroy": ("void", {
        "solver": "taho_solver *"}),
    "taho_solver_copy_model": ("taho_status", {
        "out": "taho_model **", "solver": "const taho_solver *"}),
    "taho_solver_get_shape": ("taho_status", {
        "solver": "const taho_solver *", "k": "size_t *", "m": "size_t *"}),
    "taho_solver_get_tolerance": ("taho_status", {
        "solver": "const taho_solver *", "tolerance": "double *"}),
    "taho_solver_set_far_state": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "u": "const double []", "count": "size_t"}),
    "taho_solver_set_boundary_fixed": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "u": "const double []", "count": "size_t"}),
    "taho_solver_set_boundary_periodic": ("taho_status", {
        "solver": "taho_solver *"}),
    "taho_solver_set_boundary_outflow": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side"}),
    "taho_solver_set_boundary_wall": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "parity": "const double []"}),
    "taho_solver_set_boundary_inflow": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "inflow": "taho_inflow_fn",
        "context": "void *"}),
    "taho_solver_set_boundary_inflow_constant": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "f": "const double []", "count": "size_t"}),
    "taho_solver_set_boundary_inflow_table": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "points": "size_t",
        "times": "const double []", "f": "const double []", "interpolation": "taho_interpolation"}),
    "taho_solver_set_norm": ("taho_status", {
        "solver": "taho_solver *", "norm": "taho_norm"}),
    "taho_solver_get_norm": ("taho_status", {
        "solver": "const taho_solver *", "norm": "taho_norm *"}),
    "taho_solver_set_breaks": ("taho_status", {
        "solver": "taho_solver *", "x": "const double []", "count": "size_t"}),
    "taho_solver_set_method": ("taho_status", {
        "solver": "taho_solver *", "method": "taho_method"}),
    "taho_solver_get_method": ("taho_status", {
        "solver": "const taho_solver *", "method": "taho_method *"}),
    "taho_solver_set_monotone": ("taho_status", {
        "solver": "taho_solver *", "monotone": "int"}),
    "taho_solver_get_monotone": ("taho_status", {
        "solver": "const taho_solver *", "monotone": "int *"}),
    "taho_solver_set_budget": ("taho_status", {
        "solver": "taho_solver *", "updates": "double"}),
    "taho_solver_get_budget": ("taho_status", {
        "solver": "const taho_solver *", "updates": "double *"}),
    "taho_solver_set_detail": ("taho_status", {
        "solver": "taho_solver *", "width": "double"}),
    "taho_solver_get_detail": ("taho_status", {
        "solver": "const taho_solver *", "width": "double *"}),
    "taho_solver_set_threads": ("taho_status", {
        "solver": "taho_solver *", "threads": "size_t"}),
    "taho_solver_get_threads": ("taho_status", {
        "solver": "const taho_solver *", "threads": "size_t *"}),
    "taho_solver_set_parallel_for": ("taho_status", {
        "solver": "taho_solver *", "parallel_for": "taho_parallel_for_fn", "context": "void *"}),
    "taho_solver_set_progress": ("taho_status", {
        "solver": "taho_solver *", "progress": "taho_progress_fn", "context": "void *"}),
    "taho_solver_advance": ("taho_status", {
        "solver": "taho_solver *", "t_end": "double"}),
    "taho_solver_history": ("taho_status", {
        "solver": "taho_solver *", "side": "taho_side", "count": "size_t",
        "times": "const double []", "flux": "double []"}),
    "taho_solver_copy_state": ("taho_status", {
        "out": "taho_state **", "solver": "const taho_solver *"}),
    "taho_solver_get_time": ("taho_status", {
        "solver": "const taho_solver *", "t": "double *"}),
    "taho_solver_get_estimate": ("taho_status", {
        "solver": "const taho_solver *", "estimate": "double *"}),
    "taho_solver_get_dropped": ("taho_status", {
        "solver": "const taho_solver *", "mass": "double []", "count": "size_t"}),
    "taho_solver_get_statistic": ("taho_status", {
        "solver": "const taho_solver *", "statistic": "taho_statistic", "value": "double *"}),
    "taho_state_create": ("taho_status", {
        "out": "taho_state **", "model": "const taho_model *", "cells": "size_t", "x0": "double",
        "dx": "double"}),
    "taho_state_clone": ("taho_status", {
        "out": "taho_state **", "state": "const taho_state *"}),
    "taho_state_destroy": ("void", {
        "state": "taho_state *"}),
    "taho_state_copy_model": ("taho_status", {
        "out": "taho_model **", "state": "const taho_state *"}),
    "taho_state_get_shape": ("taho_status", {
        "state": "const taho_state *", "k": "size_t *", "m": "size_t *"}),
    "taho_state_get_grid": ("taho_status", {
        "state": "const taho_state *", "cells": "size_t *", "x0": "double *", "dx": "double *"}),
    "taho_state_get_x": ("taho_status", {
        "state": "const taho_state *", "x": "double []", "count": "size_t"}),
    "taho_state_get_time": ("taho_status", {
        "state": "const taho_state *", "t": "double *"}),
    "taho_state_set_time": ("taho_status", {
        "state": "taho_state *", "t": "double"}),
    "taho_state_set_u": ("taho_status", {
        "state": "taho_state *", "u": "const double []", "count": "size_t"}),
    "taho_state_get_u": ("taho_status", {
        "state": "const taho_state *", "u": "double []", "count": "size_t"}),
    "taho_state_set_f": ("taho_status", {
        "state": "taho_state *", "f": "const double []", "count": "size_t"}),
    "taho_state_update_f": ("taho_status", {
        "state": "taho_state *", "f": "const double []", "count": "size_t"}),
    "taho_state_get_f": ("taho_status", {
        "state": "const taho_state *", "f": "double []", "count": "size_t"}),
    "taho_state_set_flux": ("taho_status", {
        "state": "taho_state *", "v": "const double []", "count": "size_t"}),
    "taho_state_get_flux": ("taho_status", {
        "state": "const taho_state *", "v": "double []", "count": "size_t"}),
    "taho_state_init_u": ("taho_status", {
        "state": "taho_state *", "profile": "taho_profile_fn", "context": "void *",
        "sampling": "taho_sampling"}),
    "taho_state_init_f": ("taho_status", {
        "state": "taho_state *", "profile": "taho_profile_fn", "context": "void *",
        "sampling": "taho_sampling"}),
    "taho_state_sample_u": ("taho_status", {
        "state": "const taho_state *", "points": "size_t", "x": "const double []",
        "u": "double []"}),
    "taho_state_sample_f": ("taho_status", {
        "state": "const taho_state *", "points": "size_t", "x": "const double []",
        "f": "double []"}),
    "taho_state_sample_flux": ("taho_status", {
        "state": "const taho_state *", "points": "size_t", "x": "const double []",
        "v": "double []"}),
    "taho_state_get_breaks": ("taho_status", {
        "state": "const taho_state *", "capacity": "size_t", "x": "double []",
        "count": "size_t *"}),
    "taho_status_name": ("const char *", {
        "status": "taho_status"}),
    "taho_last_error": ("const char *", {
        }),
    "taho_set_last_error": ("void", {
        "message": "const char *"}),
    "taho_last_errno": ("int", {
        }),
    "taho_set_last_errno": ("void", {
        "code": "int"}),
    "taho_state_set_threads": ("taho_status", {
        "state": "taho_state *", "threads": "size_t"}),
    "taho_state_get_threads": ("taho_status", {
        "state": "const taho_state *", "threads": "size_t *"}),
    "taho_state_set_parallel_for": ("taho_status", {
        "state": "taho_state *", "parallel_for": "taho_parallel_for_fn", "context": "void *"}),
    "taho_state_set_tiling": ("taho_status", {
        "state": "taho_state *", "cells": "size_t", "steps": "size_t"}),
    "taho_state_get_tiling": ("taho_status", {
        "state": "const taho_state *", "cells": "size_t *", "steps": "size_t *"}),
    "taho_advance_many": ("taho_status", {
        "count": "size_t", "schemes": "const taho_scheme *const []",
        "states": "taho_state *const []", "t_end": "const double []", "threads": "size_t",
        "parallel_for": "taho_parallel_for_fn", "context": "void *", "statuses": "taho_status []"}),
    "taho_version": ("const char *", {
        }),
    "taho_version_number": ("int", {
        }),
}
