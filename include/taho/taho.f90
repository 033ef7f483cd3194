! libtaho for Fortran 2018. Made from the C headers by `make bindings`. Do not edit.
!
! The headers document every name. A handle or a context is a type(c_ptr). An array of C shape
! [m][k][cells] is f(cells, k, m), and indices that the library gives count from 0. Leave out an
! argument for which C takes NULL. End a path with c_null_char, and read text with taho_string.
!
! With threads, a callback may be entered by several at once. Declare it `recursive`, as also what
! it calls, or compile with gfortran's -frecursive: otherwise its large local arrays are static.
module taho
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: TAHO_CHECKPOINT_VERSION = 2
  integer(c_int), parameter :: TAHO_MAX_COMPONENTS = 16
  integer(c_int), parameter :: TAHO_MAX_UNKNOWNS = 256
  integer(c_int), parameter :: TAHO_MAX_TERMS = 16
  integer(c_int), parameter :: TAHO_MAX_PIECES = 32
  integer(c_int64_t), parameter :: TAHO_MAX_STEPS = 1000000000000000_c_int64_t
  integer(c_int), parameter :: TAHO_MAX_THREADS = 1024
  integer(c_int), parameter :: TAHO_VERSION_MAJOR = 1
  integer(c_int), parameter :: TAHO_VERSION_MINOR = 1
  integer(c_int), parameter :: TAHO_VERSION_PATCH = 0
  integer(c_int), parameter :: TAHO_MODULE_VERSION_NUMBER = 10100
  character(*), parameter :: TAHO_VERSION_STRING = "1.1.0"

  enum, bind(c) ! taho_monotonicity
    enumerator :: TAHO_MONOTONICITY_HOLDS = 0
    enumerator :: TAHO_MONOTONICITY_SOURCE = 1
    enumerator :: TAHO_MONOTONICITY_CENTRE = 2
    enumerator :: TAHO_MONOTONICITY_NEIGHBOUR = 3
  end enum

  enum, bind(c) ! taho_quantity
    enumerator :: TAHO_QUANTITY_U = 0
    enumerator :: TAHO_QUANTITY_FLUX = 1
    enumerator :: TAHO_QUANTITY_F = 2
    enumerator :: TAHO_QUANTITY_Z = 3
  end enum

  enum, bind(c) ! taho_norm
    enumerator :: TAHO_NORM_MAX = 0
    enumerator :: TAHO_NORM_L1 = 1
    enumerator :: TAHO_NORM_L2 = 2
  end enum

  enum, bind(c) ! taho_side
    enumerator :: TAHO_SIDE_LEFT = 0
    enumerator :: TAHO_SIDE_RIGHT = 1
  end enum

  enum, bind(c) ! taho_boundary
    enumerator :: TAHO_BOUNDARY_REST = 0
    enumerator :: TAHO_BOUNDARY_FIXED = 1
    enumerator :: TAHO_BOUNDARY_PERIODIC = 2
    enumerator :: TAHO_BOUNDARY_OUTFLOW = 3
    enumerator :: TAHO_BOUNDARY_WALL = 4
    enumerator :: TAHO_BOUNDARY_INFLOW = 5
    enumerator :: TAHO_BOUNDARY_GHOST = 6
  end enum

  enum, bind(c) ! taho_interpolation
    enumerator :: TAHO_INTERPOLATION_STEPS = 0
    enumerator :: TAHO_INTERPOLATION_RAMPS = 1
  end enum

  enum, bind(c) ! taho_term
    enumerator :: TAHO_TERM_RATE = 1
    enumerator :: TAHO_TERM_ABSORPTION = 2
    enumerator :: TAHO_TERM_FIXED_SOURCE = 4
    enumerator :: TAHO_TERM_SOURCE = 8
    enumerator :: TAHO_TERM_STIFF_SOURCE = 16
    enumerator :: TAHO_TERM_DIFFUSION = 32
    enumerator :: TAHO_TERM_VARYING_MAXWELLIANS = 64
  end enum

  enum, bind(c) ! taho_regridding
    enumerator :: TAHO_REGRIDDING_SMOOTH = 0
    enumerator :: TAHO_REGRIDDING_POSITIVE = 1
  end enum

  enum, bind(c) ! taho_method
    enumerator :: TAHO_METHOD_STD = 0
    enumerator :: TAHO_METHOD_ROE = 1
    enumerator :: TAHO_METHOD_TAHO = 2
    enumerator :: TAHO_METHOD_AHO2P = 3
    enumerator :: TAHO_METHOD_WB_GT = 4
    enumerator :: TAHO_METHOD_TAHO_D = 5
    enumerator :: TAHO_METHOD_KINETIC2 = 6
    enumerator :: TAHO_METHOD_MUSCL = 7
    enumerator :: TAHO_METHOD_CUSTOM = 100
  end enum

  enum, bind(c) ! taho_isa
    enumerator :: TAHO_ISA_AUTO = 0
    enumerator :: TAHO_ISA_BASELINE = 1
    enumerator :: TAHO_ISA_AVX2 = 2
    enumerator :: TAHO_ISA_AVX512 = 3
    enumerator :: TAHO_ISA_NEON = 4
  end enum

  enum, bind(c) ! taho_statistic
    enumerator :: TAHO_STATISTIC_UPDATES = 0
    enumerator :: TAHO_STATISTIC_STEPS = 1
    enumerator :: TAHO_STATISTIC_ATTEMPTS = 2
    enumerator :: TAHO_STATISTIC_REGRIDS = 3
    enumerator :: TAHO_STATISTIC_CELLS = 4
  end enum

  enum, bind(c) ! taho_sampling
    enumerator :: TAHO_SAMPLING_AVERAGES = 0
    enumerator :: TAHO_SAMPLING_POINTS = 1
    enumerator :: TAHO_SAMPLING_SHARPENED = 2
  end enum

  enum, bind(c) ! taho_status
    enumerator :: TAHO_OK = 0
    enumerator :: TAHO_ERROR_ARGUMENT = 1
    enumerator :: TAHO_ERROR_MEMORY = 2
    enumerator :: TAHO_ERROR_LIMIT = 3
    enumerator :: TAHO_ERROR_MODEL = 4
    enumerator :: TAHO_ERROR_UNSUPPORTED = 5
    enumerator :: TAHO_ERROR_RESONANCE = 6
    enumerator :: TAHO_ERROR_UNSTABLE = 7
    enumerator :: TAHO_ERROR_MISMATCH = 8
    enumerator :: TAHO_ERROR_CALLBACK = 9
    enumerator :: TAHO_ERROR_BLOW_UP = 10
    enumerator :: TAHO_ERROR_CANCELLED = 11
    enumerator :: TAHO_ERROR_IO = 12
    enumerator :: TAHO_ERROR_FORMAT = 13
    enumerator :: TAHO_ERROR_VERSION = 14
    enumerator :: TAHO_ERROR_TOLERANCE = 15
    enumerator :: TAHO_ERROR_MPI = 16
  end enum

  abstract interface
    function taho_inflow_fn(context, points, t, f) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: t(*)
      real(c_double), intent(out) :: f(*)
      integer(c_int) :: taho_inflow_fn
    end function

    function taho_ghost_fn(context, t, edge, ghost) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: t
      real(c_double), intent(in) :: edge(*)
      real(c_double), intent(out) :: ghost(*)
      integer(c_int) :: taho_ghost_fn
    end function

    function taho_source_fn(context, t, points, x, f, r) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: t
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: f(*)
      real(c_double), intent(out) :: r(*)
      integer(c_int) :: taho_source_fn
    end function

    function taho_varying_fn(context, points, x, u, values) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(out) :: values(*)
      integer(c_int) :: taho_varying_fn
    end function

    function taho_field_fn(context, points, u, values) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(out) :: values(*)
      integer(c_int) :: taho_field_fn
    end function

    function taho_observer_fn(context, index, state) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: index
      type(c_ptr), value :: state
      integer(c_int) :: taho_observer_fn
    end function

    function taho_progress_fn(context, t, t_end) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: t
      real(c_double), value :: t_end
      integer(c_int) :: taho_progress_fn
    end function

    function taho_profile_fn(context, points, x, u) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: u(*)
      integer(c_int) :: taho_profile_fn
    end function

    subroutine taho_task_fn(task_context, index) bind(c)
      import
      type(c_ptr), value :: task_context
      integer(c_size_t), value :: index
    end subroutine

    function taho_parallel_for_fn(context, count, task, task_context) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: count
      procedure(taho_task_fn) :: task
      type(c_ptr), value :: task_context
      integer(c_int) :: taho_parallel_for_fn
    end function
  end interface

  interface
    function taho_model_dissipative_form(model, symmetriser, d, d_inverse, h, a, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: symmetriser(*)
      real(c_double), intent(inout), optional :: d(*)
      real(c_double), intent(inout), optional :: d_inverse(*)
      real(c_double), intent(inout), optional :: h(*)
      real(c_double), intent(inout), optional :: a(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_dissipative_form
    end function

    function taho_model_f_to_z(model, symmetriser, points, f, u, z) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: symmetriser(*)
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: f(*)
      real(c_double), intent(inout), optional :: u(*)
      real(c_double), intent(inout) :: z(*)
      integer(c_int) :: taho_model_f_to_z
    end function

    function taho_model_z_to_f(model, symmetriser, points, u, z, f) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: symmetriser(*)
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(in) :: z(*)
      real(c_double), intent(inout) :: f(*)
      integer(c_int) :: taho_model_z_to_f
    end function

    function taho_model_condition_ed(model, hessian, context, u_min, u_max, holds, velocity, &
        u) bind(c)
      import
      type(c_ptr), value :: model
      procedure(taho_field_fn), optional :: hessian
      type(c_ptr), value :: context
      real(c_double), intent(in) :: u_min(*)
      real(c_double), intent(in) :: u_max(*)
      integer(c_int), intent(out) :: holds
      integer(c_size_t), intent(out), optional :: velocity
      real(c_double), intent(inout), optional :: u(*)
      integer(c_int) :: taho_model_condition_ed
    end function

    function taho_model_chapman_enskog(model, u, drift, diffusion, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: u(*)
      real(c_double), intent(inout), optional :: drift(*)
      real(c_double), intent(inout), optional :: diffusion(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_chapman_enskog
    end function

    function taho_model_monotone_bounds(model, dx, u_min, u_max, dx_max, dt_min, dt_max) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: dx
      real(c_double), intent(in) :: u_min(*)
      real(c_double), intent(in) :: u_max(*)
      real(c_double), intent(out), optional :: dx_max
      real(c_double), intent(out) :: dt_min
      real(c_double), intent(out) :: dt_max
      integer(c_int) :: taho_model_monotone_bounds
    end function

    function taho_scheme_monotonicity(scheme, u_min, u_max, verdict, velocity, offset, u) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(in) :: u_min(*)
      real(c_double), intent(in) :: u_max(*)
      integer(c_int), intent(out) :: verdict
      integer(c_size_t), intent(out), optional :: velocity
      integer(c_int), intent(out), optional :: offset
      real(c_double), intent(inout), optional :: u(*)
      integer(c_int) :: taho_scheme_monotonicity
    end function

    function taho_scheme_monotone_steps(scheme, u_min, u_max, dt_min, dt_max) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(in) :: u_min(*)
      real(c_double), intent(in) :: u_max(*)
      real(c_double), intent(out) :: dt_min
      real(c_double), intent(out) :: dt_max
      integer(c_int) :: taho_scheme_monotone_steps
    end function

    function taho_scheme_amplification(scheme, u, theta, real, imaginary, count) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(in), optional :: u(*)
      real(c_double), value :: theta
      real(c_double), intent(inout) :: real(*)
      real(c_double), intent(inout) :: imaginary(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_scheme_amplification
    end function

    function taho_scheme_von_neumann(scheme, u, stable, radius, theta) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(in), optional :: u(*)
      integer(c_int), intent(out) :: stable
      real(c_double), intent(out), optional :: radius
      real(c_double), intent(out), optional :: theta
      integer(c_int) :: taho_scheme_von_neumann
    end function

    function taho_scheme_long_wave(scheme, u, drift, diffusion, excess, count) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(in), optional :: u(*)
      real(c_double), intent(inout), optional :: drift(*)
      real(c_double), intent(inout), optional :: diffusion(*)
      real(c_double), intent(inout), optional :: excess(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_scheme_long_wave
    end function

    function taho_state_get_z(state, symmetriser, z, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in), optional :: symmetriser(*)
      real(c_double), intent(inout) :: z(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_z
    end function

    function taho_state_moments(state, mass, centre, variance, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: mass(*)
      real(c_double), intent(inout), optional :: centre(*)
      real(c_double), intent(inout), optional :: variance(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_moments
    end function

    function taho_state_norm(state, quantity, norm, values, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: quantity
      integer(c_int), value :: norm
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_norm
    end function

    function taho_state_distance(state, other, quantity, norm, values, count) bind(c)
      import
      type(c_ptr), value :: state
      type(c_ptr), value :: other
      integer(c_int), value :: quantity
      integer(c_int), value :: norm
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_distance
    end function

    function taho_fit_decay(points, t, values, c, gamma) bind(c)
      import
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: t(*)
      real(c_double), intent(in) :: values(*)
      real(c_double), intent(out), optional :: c
      real(c_double), intent(out), optional :: gamma
      integer(c_int) :: taho_fit_decay
    end function

    function taho_step_arrays(scheme, cells, f, f_new, row_stride, cell_stride, crossed) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_size_t), value :: cells
      real(c_double), intent(in) :: f(*)
      real(c_double), intent(inout) :: f_new(*)
      integer(c_size_t), value :: row_stride
      integer(c_size_t), value :: cell_stride
      real(c_double), intent(inout), optional :: crossed(*)
      integer(c_int) :: taho_step_arrays
    end function

    function taho_scheme_count_ghost_cells(scheme, steps, ghosts) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_size_t), value :: steps
      integer(c_size_t), intent(out) :: ghosts
      integer(c_int) :: taho_scheme_count_ghost_cells
    end function

    function taho_advance_arrays(scheme, steps, cells, ghosts, f, f_new, row_stride, cell_stride, &
        x0, t, crossed) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_size_t), value :: steps
      integer(c_size_t), value :: cells
      integer(c_size_t), value :: ghosts
      real(c_double), intent(in) :: f(*)
      real(c_double), intent(inout) :: f_new(*)
      integer(c_size_t), value :: row_stride
      integer(c_size_t), value :: cell_stride
      real(c_double), value :: x0
      real(c_double), value :: t
      real(c_double), intent(inout), optional :: crossed(*)
      integer(c_int) :: taho_advance_arrays
    end function

    function taho_state_set_boundary_rest(state, side) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int) :: taho_state_set_boundary_rest
    end function

    function taho_state_set_boundary_fixed(state, side, u, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(in) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_set_boundary_fixed
    end function

    function taho_state_set_boundary_periodic(state) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int) :: taho_state_set_boundary_periodic
    end function

    function taho_state_set_boundary_outflow(state, side) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int) :: taho_state_set_boundary_outflow
    end function

    function taho_state_set_boundary_wall(state, side, parity) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: parity(*)
      integer(c_int) :: taho_state_set_boundary_wall
    end function

    function taho_state_set_boundary_inflow(state, side, inflow, context) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      procedure(taho_inflow_fn) :: inflow
      type(c_ptr), value :: context
      integer(c_int) :: taho_state_set_boundary_inflow
    end function

    function taho_state_set_boundary_inflow_constant(state, side, f, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_set_boundary_inflow_constant
    end function

    function taho_state_set_boundary_inflow_table(state, side, points, times, f, &
        interpolation) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: times(*)
      real(c_double), intent(in) :: f(*)
      integer(c_int), value :: interpolation
      integer(c_int) :: taho_state_set_boundary_inflow_table
    end function

    function taho_state_set_boundary_ghost(state, side, ghost, context) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      procedure(taho_ghost_fn) :: ghost
      type(c_ptr), value :: context
      integer(c_int) :: taho_state_set_boundary_ghost
    end function

    function taho_state_get_boundary(state, side, kind) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int), intent(out) :: kind
      integer(c_int) :: taho_state_get_boundary
    end function

    function taho_state_get_boundary_fixed(state, side, u, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(inout) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_boundary_fixed
    end function

    function taho_state_get_boundary_wall(state, side, parity, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(inout) :: parity(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_boundary_wall
    end function

    function taho_state_get_crossed(state, side, mass, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(inout) :: mass(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_crossed
    end function

    function taho_checkpoint_save(state, path) bind(c)
      import
      type(c_ptr), value :: state
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: taho_checkpoint_save
    end function

    function taho_checkpoint_load(out, model, path) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: taho_checkpoint_load
    end function

    function taho_checkpoint_inspect(path, k, m, cells, x0, dx, t) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_size_t), intent(out), optional :: cells
      real(c_double), intent(out), optional :: x0
      real(c_double), intent(out), optional :: dx
      real(c_double), intent(out), optional :: t
      integer(c_int) :: taho_checkpoint_inspect
    end function

    function taho_checkpoint_size(state, size) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out) :: size
      integer(c_int) :: taho_checkpoint_size
    end function

    function taho_checkpoint_save_buffer(state, buffer, size) bind(c)
      import
      type(c_ptr), value :: state
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: size
      integer(c_int) :: taho_checkpoint_save_buffer
    end function

    function taho_checkpoint_load_buffer(out, model, buffer, size) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: size
      integer(c_int) :: taho_checkpoint_load_buffer
    end function

    function taho_checkpoint_inspect_buffer(buffer, size, k, m, cells, x0, dx, t) bind(c)
      import
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: size
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_size_t), intent(out), optional :: cells
      real(c_double), intent(out), optional :: x0
      real(c_double), intent(out), optional :: dx
      real(c_double), intent(out), optional :: t
      integer(c_int) :: taho_checkpoint_inspect_buffer
    end function

    function taho_coefficient_w(model, w, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: w(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_coefficient_w
    end function

    function taho_coefficient_a(model, a, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: a(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_coefficient_a
    end function

    function taho_coefficient_p(model, p, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: p(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_coefficient_p
    end function

    function taho_coefficient_g(model, rho, q, g, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: rho
      real(c_double), intent(in), optional :: q(*)
      real(c_double), intent(inout) :: g(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_coefficient_g
    end function

    function taho_coefficient_gamma(model, rho, q, points, u, gamma) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: rho
      real(c_double), intent(in), optional :: q(*)
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: gamma(*)
      integer(c_int) :: taho_coefficient_gamma
    end function

    function taho_coefficient_gamma_jacobian(model, rho, q, points, u, jacobian) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: rho
      real(c_double), intent(in), optional :: q(*)
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: jacobian(*)
      integer(c_int) :: taho_coefficient_gamma_jacobian
    end function

    function taho_coefficient_c(model, rho, c, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: rho
      real(c_double), intent(inout) :: c(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_coefficient_c
    end function

    function taho_coefficient_c_function(model, rho, points, u, values) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: rho
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int) :: taho_coefficient_c_function
    end function

    function taho_state_start_history(state, side, interval) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), value :: interval
      integer(c_int) :: taho_state_start_history
    end function

    function taho_state_clear_history(state, side) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int) :: taho_state_clear_history
    end function

    function taho_state_get_history_length(state, side, spans) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), intent(out) :: spans
      integer(c_int) :: taho_state_get_history_length
    end function

    function taho_state_get_history(state, side, spans, times, lengths, flux) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), value :: spans
      real(c_double), intent(inout) :: times(*)
      real(c_double), intent(inout) :: lengths(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_state_get_history
    end function

    function taho_state_sample_history(state, side, points, t, flux) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: t(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_state_sample_history
    end function

    function taho_model_create_varying(out, k, m, velocities, maxwellian, context, rest, x) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: k
      integer(c_size_t), value :: m
      real(c_double), intent(in) :: velocities(*)
      procedure(taho_varying_fn) :: maxwellian
      type(c_ptr), value :: context
      real(c_double), intent(in), optional :: rest(*)
      real(c_double), value :: x
      integer(c_int) :: taho_model_create_varying
    end function

    function taho_model_create_jin_xin_varying(out, k, lambda, flux, context, rest, x) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: k
      real(c_double), value :: lambda
      procedure(taho_varying_fn) :: flux
      type(c_ptr), value :: context
      real(c_double), intent(in), optional :: rest(*)
      real(c_double), value :: x
      integer(c_int) :: taho_model_create_jin_xin_varying
    end function

    function taho_model_set_rate(model, rate, context) bind(c)
      import
      type(c_ptr), value :: model
      procedure(taho_profile_fn), optional :: rate
      type(c_ptr), value :: context
      integer(c_int) :: taho_model_set_rate
    end function

    function taho_model_set_rate_constant(model, rate, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: rate(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_set_rate_constant
    end function

    function taho_model_set_absorption(model, sigma, context) bind(c)
      import
      type(c_ptr), value :: model
      procedure(taho_profile_fn), optional :: sigma
      type(c_ptr), value :: context
      integer(c_int) :: taho_model_set_absorption
    end function

    function taho_model_set_absorption_constant(model, sigma, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: sigma(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_set_absorption_constant
    end function

    function taho_model_set_fixed_source(model, source, context) bind(c)
      import
      type(c_ptr), value :: model
      procedure(taho_profile_fn), optional :: source
      type(c_ptr), value :: context
      integer(c_int) :: taho_model_set_fixed_source
    end function

    function taho_model_set_fixed_source_constant(model, source, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: source(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_set_fixed_source_constant
    end function

    function taho_model_set_source(model, source, context) bind(c)
      import
      type(c_ptr), value :: model
      procedure(taho_source_fn), optional :: source
      type(c_ptr), value :: context
      integer(c_int) :: taho_model_set_source
    end function

    function taho_model_set_source_stiff(model, stiff) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: stiff
      integer(c_int) :: taho_model_set_source_stiff
    end function

    function taho_model_set_diffusion(model, d, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in), optional :: d(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_set_diffusion
    end function

    function taho_model_get_terms(model, terms) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), intent(out) :: terms
      integer(c_int) :: taho_model_get_terms
    end function

    function taho_model_get_diffusion(model, d, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_get_diffusion
    end function

    function taho_model_maxwellian_at(model, points, x, u, maxwellian) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: maxwellian(*)
      integer(c_int) :: taho_model_maxwellian_at
    end function

    function taho_model_flux_at(model, points, x, u, flux) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_model_flux_at
    end function

    function taho_state_get_rate(state, rate, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: rate(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_rate
    end function

    function taho_state_get_absorption(state, sigma, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: sigma(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_absorption
    end function

    function taho_state_get_fixed_source(state, source, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: source(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_fixed_source
    end function

    function taho_state_get_added(state, mass, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: mass(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_added
    end function

    function taho_model_create_jin_xin(out, lambda, flux, terms) bind(c)
      import
      type(c_ptr), intent(out) :: out
      real(c_double), value :: lambda
      real(c_double), intent(in) :: flux(*)
      integer(c_size_t), value :: terms
      integer(c_int) :: taho_model_create_jin_xin
    end function

    function taho_model_create_jin_xin_at(out, lambda, flux, terms, rest) bind(c)
      import
      type(c_ptr), intent(out) :: out
      real(c_double), value :: lambda
      real(c_double), intent(in) :: flux(*)
      integer(c_size_t), value :: terms
      real(c_double), value :: rest
      integer(c_int) :: taho_model_create_jin_xin_at
    end function

    function taho_model_create_jin_xin_callback(out, k, lambda, flux, jacobian, context, &
        rest) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: k
      real(c_double), value :: lambda
      procedure(taho_field_fn) :: flux
      procedure(taho_field_fn), optional :: jacobian
      type(c_ptr), value :: context
      real(c_double), intent(in), optional :: rest(*)
      integer(c_int) :: taho_model_create_jin_xin_callback
    end function

    function taho_model_create_three_velocity(out, lambda, beta, flux, terms, rest) bind(c)
      import
      type(c_ptr), intent(out) :: out
      real(c_double), value :: lambda
      real(c_double), value :: beta
      real(c_double), intent(in) :: flux(*)
      integer(c_size_t), value :: terms
      real(c_double), value :: rest
      integer(c_int) :: taho_model_create_three_velocity
    end function

    function taho_model_create_polynomial(out, m, velocities, coefficients, terms) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: m
      real(c_double), intent(in) :: velocities(*)
      real(c_double), intent(in) :: coefficients(*)
      integer(c_size_t), value :: terms
      integer(c_int) :: taho_model_create_polynomial
    end function

    function taho_model_create_piecewise(out, m, velocities, pieces, breaks, coefficients, terms, &
        rest) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: m
      real(c_double), intent(in) :: velocities(*)
      integer(c_size_t), value :: pieces
      real(c_double), intent(in), optional :: breaks(*)
      real(c_double), intent(in) :: coefficients(*)
      integer(c_size_t), value :: terms
      real(c_double), value :: rest
      integer(c_int) :: taho_model_create_piecewise
    end function

    function taho_model_create_linear(out, k, m, velocities, weights) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: k
      integer(c_size_t), value :: m
      real(c_double), intent(in) :: velocities(*)
      real(c_double), intent(in) :: weights(*)
      integer(c_int) :: taho_model_create_linear
    end function

    function taho_model_create_callback(out, k, m, velocities, maxwellian, jacobian, context, &
        rest) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_size_t), value :: k
      integer(c_size_t), value :: m
      real(c_double), intent(in) :: velocities(*)
      procedure(taho_field_fn) :: maxwellian
      procedure(taho_field_fn), optional :: jacobian
      type(c_ptr), value :: context
      real(c_double), intent(in), optional :: rest(*)
      integer(c_int) :: taho_model_create_callback
    end function

    function taho_model_clone(out, model) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      integer(c_int) :: taho_model_clone
    end function

    subroutine taho_model_destroy(model) bind(c)
      import
      type(c_ptr), value :: model
    end subroutine

    function taho_model_set_tau(model, tau) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: tau
      integer(c_int) :: taho_model_set_tau
    end function

    function taho_model_set_rest_state(model, u, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(in) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_set_rest_state
    end function

    function taho_model_set_batch(model, points) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: points
      integer(c_int) :: taho_model_set_batch
    end function

    function taho_model_get_shape(model, k, m) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_int) :: taho_model_get_shape
    end function

    function taho_model_get_tau(model, tau) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(out) :: tau
      integer(c_int) :: taho_model_get_tau
    end function

    function taho_model_get_rest_state(model, u, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_get_rest_state
    end function

    function taho_model_get_velocities(model, velocities, count) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), intent(inout) :: velocities(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_model_get_velocities
    end function

    function taho_model_maxwellian(model, points, u, maxwellian) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: maxwellian(*)
      integer(c_int) :: taho_model_maxwellian
    end function

    function taho_model_jacobian(model, points, u, jacobian) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: jacobian(*)
      integer(c_int) :: taho_model_jacobian
    end function

    function taho_model_flux(model, points, u, flux) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_model_flux
    end function

    function taho_mpi_gather(out, state, root) bind(c)
      import
      type(c_ptr), intent(out), optional :: out
      type(c_ptr), value :: state
      integer(c_int), value :: root
      integer(c_int) :: taho_mpi_gather
    end function

    function taho_mpi_save(state, path) bind(c)
      import
      type(c_ptr), value :: state
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: taho_mpi_save
    end function

    function taho_mpi_create_fortran(out, comm, model, cells, x0, dx) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_int), value :: comm
      type(c_ptr), value :: model
      integer(c_size_t), value :: cells
      real(c_double), value :: x0
      real(c_double), value :: dx
      integer(c_int) :: taho_mpi_create_fortran
    end function

    function taho_mpi_scatter_fortran(out, comm, model, root, whole) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_int), value :: comm
      type(c_ptr), value :: model
      integer(c_int), value :: root
      type(c_ptr), value :: whole
      integer(c_int) :: taho_mpi_scatter_fortran
    end function

    function taho_mpi_load_fortran(out, comm, model, path) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_int), value :: comm
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: taho_mpi_load_fortran
    end function

    subroutine taho_mpi_destroy(state) bind(c)
      import
      type(c_ptr), value :: state
    end subroutine

    function taho_mpi_get_shape(state, k, m) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_int) :: taho_mpi_get_shape
    end function

    function taho_mpi_get_grid(state, cells, x0, dx) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out), optional :: cells
      real(c_double), intent(out), optional :: x0
      real(c_double), intent(out), optional :: dx
      integer(c_int) :: taho_mpi_get_grid
    end function

    function taho_mpi_get_part(state, first, owned) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out), optional :: first
      integer(c_size_t), intent(out), optional :: owned
      integer(c_int) :: taho_mpi_get_part
    end function

    function taho_mpi_get_time(state, t) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(out) :: t
      integer(c_int) :: taho_mpi_get_time
    end function

    function taho_mpi_set_time(state, t) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), value :: t
      integer(c_int) :: taho_mpi_set_time
    end function

    function taho_mpi_init_u(state, profile, context, sampling) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_profile_fn) :: profile
      type(c_ptr), value :: context
      integer(c_int), value :: sampling
      integer(c_int) :: taho_mpi_init_u
    end function

    function taho_mpi_init_f(state, profile, context, sampling) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_profile_fn) :: profile
      type(c_ptr), value :: context
      integer(c_int), value :: sampling
      integer(c_int) :: taho_mpi_init_f
    end function

    function taho_mpi_set_u(state, u, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in), optional :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_set_u
    end function

    function taho_mpi_get_u(state, u, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_u
    end function

    function taho_mpi_set_f(state, f, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in), optional :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_set_f
    end function

    function taho_mpi_update_f(state, f, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in), optional :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_update_f
    end function

    function taho_mpi_get_f(state, f, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_f
    end function

    function taho_mpi_set_flux(state, v, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in), optional :: v(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_set_flux
    end function

    function taho_mpi_get_flux(state, v, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: v(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_flux
    end function

    function taho_mpi_get_rate(state, rate, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: rate(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_rate
    end function

    function taho_mpi_get_absorption(state, sigma, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: sigma(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_absorption
    end function

    function taho_mpi_get_fixed_source(state, source, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: source(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_fixed_source
    end function

    function taho_mpi_set_boundary_rest(state, side) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int) :: taho_mpi_set_boundary_rest
    end function

    function taho_mpi_set_boundary_fixed(state, side, u, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(in) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_set_boundary_fixed
    end function

    function taho_mpi_set_boundary_periodic(state) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int) :: taho_mpi_set_boundary_periodic
    end function

    function taho_mpi_set_boundary_outflow(state, side) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int) :: taho_mpi_set_boundary_outflow
    end function

    function taho_mpi_set_boundary_wall(state, side, parity) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: parity(*)
      integer(c_int) :: taho_mpi_set_boundary_wall
    end function

    function taho_mpi_set_boundary_inflow(state, side, inflow, context) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      procedure(taho_inflow_fn) :: inflow
      type(c_ptr), value :: context
      integer(c_int) :: taho_mpi_set_boundary_inflow
    end function

    function taho_mpi_set_boundary_inflow_constant(state, side, f, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_set_boundary_inflow_constant
    end function

    function taho_mpi_set_boundary_inflow_table(state, side, points, times, f, &
        interpolation) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: times(*)
      real(c_double), intent(in) :: f(*)
      integer(c_int), value :: interpolation
      integer(c_int) :: taho_mpi_set_boundary_inflow_table
    end function

    function taho_mpi_set_boundary_ghost(state, side, ghost, context) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      procedure(taho_ghost_fn) :: ghost
      type(c_ptr), value :: context
      integer(c_int) :: taho_mpi_set_boundary_ghost
    end function

    function taho_mpi_get_boundary(state, side, kind) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int), intent(out) :: kind
      integer(c_int) :: taho_mpi_get_boundary
    end function

    function taho_mpi_get_crossed(state, side, mass, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), intent(inout) :: mass(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_crossed
    end function

    function taho_mpi_get_added(state, mass, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: mass(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_get_added
    end function

    function taho_mpi_start_history(state, side, interval) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      real(c_double), value :: interval
      integer(c_int) :: taho_mpi_start_history
    end function

    function taho_mpi_clear_history(state, side) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_int) :: taho_mpi_clear_history
    end function

    function taho_mpi_get_history_length(state, side, spans) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), intent(out) :: spans
      integer(c_int) :: taho_mpi_get_history_length
    end function

    function taho_mpi_get_history(state, side, spans, times, lengths, flux) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), value :: spans
      real(c_double), intent(inout) :: times(*)
      real(c_double), intent(inout) :: lengths(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_mpi_get_history
    end function

    function taho_mpi_sample_history(state, side, points, t, flux) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: side
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: t(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_mpi_sample_history
    end function

    function taho_mpi_set_halo(state, depth) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: depth
      integer(c_int) :: taho_mpi_set_halo
    end function

    function taho_mpi_get_halo(state, depth) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out) :: depth
      integer(c_int) :: taho_mpi_get_halo
    end function

    function taho_mpi_set_threads(state, threads) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: threads
      integer(c_int) :: taho_mpi_set_threads
    end function

    function taho_mpi_set_progress(state, progress, context) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_progress_fn), optional :: progress
      type(c_ptr), value :: context
      integer(c_int) :: taho_mpi_set_progress
    end function

    function taho_mpi_advance(scheme, state, t_end) bind(c)
      import
      type(c_ptr), value :: scheme
      type(c_ptr), value :: state
      real(c_double), value :: t_end
      integer(c_int) :: taho_mpi_advance
    end function

    function taho_mpi_advance_steps(scheme, state, steps) bind(c)
      import
      type(c_ptr), value :: scheme
      type(c_ptr), value :: state
      integer(c_int64_t), value :: steps
      integer(c_int) :: taho_mpi_advance_steps
    end function

    function taho_mpi_get_failure(state, x_min, x_max) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(out) :: x_min
      real(c_double), intent(out) :: x_max
      integer(c_int) :: taho_mpi_get_failure
    end function

    function taho_mpi_moments(state, mass, centre, variance, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout), optional :: mass(*)
      real(c_double), intent(inout), optional :: centre(*)
      real(c_double), intent(inout), optional :: variance(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_moments
    end function

    function taho_mpi_norm(state, quantity, norm, values, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_int), value :: quantity
      integer(c_int), value :: norm
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_mpi_norm
    end function

    function taho_state_regrid(out, state, cells, x0, dx, regridding) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: state
      integer(c_size_t), value :: cells
      real(c_double), value :: x0
      real(c_double), value :: dx
      integer(c_int), value :: regridding
      integer(c_int) :: taho_state_regrid
    end function

    function taho_advance(scheme, state, t_end) bind(c)
      import
      type(c_ptr), value :: scheme
      type(c_ptr), value :: state
      real(c_double), value :: t_end
      integer(c_int) :: taho_advance
    end function

    function taho_advance_steps(scheme, state, steps) bind(c)
      import
      type(c_ptr), value :: scheme
      type(c_ptr), value :: state
      integer(c_int64_t), value :: steps
      integer(c_int) :: taho_advance_steps
    end function

    function taho_advance_observed(scheme, state, count, times, observer, context) bind(c)
      import
      type(c_ptr), value :: scheme
      type(c_ptr), value :: state
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: times(*)
      procedure(taho_observer_fn) :: observer
      type(c_ptr), value :: context
      integer(c_int) :: taho_advance_observed
    end function

    function taho_count_steps(scheme, state, t_end, steps, last) bind(c)
      import
      type(c_ptr), value :: scheme
      type(c_ptr), value :: state
      real(c_double), value :: t_end
      integer(c_int64_t), intent(out), optional :: steps
      real(c_double), intent(out), optional :: last
      integer(c_int) :: taho_count_steps
    end function

    function taho_state_set_progress(state, progress, context, interval) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_progress_fn), optional :: progress
      type(c_ptr), value :: context
      integer(c_int64_t), value :: interval
      integer(c_int) :: taho_state_set_progress
    end function

    function taho_state_get_failure(state, x_min, x_max) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(out) :: x_min
      real(c_double), intent(out) :: x_max
      integer(c_int) :: taho_state_get_failure
    end function

    function taho_scheme_create(out, model, method, dx, dt) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      integer(c_int), value :: method
      real(c_double), value :: dx
      real(c_double), value :: dt
      integer(c_int) :: taho_scheme_create
    end function

    function taho_scheme_create_custom(out, model, dx, dt, q, c, beta, mu, epsilon) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      real(c_double), value :: dx
      real(c_double), value :: dt
      real(c_double), intent(in), optional :: q(*)
      real(c_double), intent(in), optional :: c(*)
      real(c_double), intent(in) :: beta(*)
      real(c_double), intent(in), optional :: mu(*)
      real(c_double), intent(in), optional :: epsilon(*)
      integer(c_int) :: taho_scheme_create_custom
    end function

    function taho_scheme_create_callback(out, model, dx, dt, q, c, beta, b, context) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      real(c_double), value :: dx
      real(c_double), value :: dt
      real(c_double), intent(in), optional :: q(*)
      real(c_double), intent(in), optional :: c(*)
      real(c_double), intent(in) :: beta(*)
      procedure(taho_field_fn) :: b
      type(c_ptr), value :: context
      integer(c_int) :: taho_scheme_create_callback
    end function

    subroutine taho_scheme_destroy(scheme) bind(c)
      import
      type(c_ptr), value :: scheme
    end subroutine

    function taho_method_largest_step(model, method, dx, dt) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: method
      real(c_double), value :: dx
      real(c_double), intent(out) :: dt
      integer(c_int) :: taho_method_largest_step
    end function

    function taho_method_name(method) bind(c)
      import
      integer(c_int), value :: method
      type(c_ptr) :: taho_method_name
    end function

    function taho_scheme_copy_model(out, scheme) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: scheme
      integer(c_int) :: taho_scheme_copy_model
    end function

    function taho_scheme_get_shape(scheme, k, m) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_int) :: taho_scheme_get_shape
    end function

    function taho_scheme_get_method(scheme, method) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), intent(out) :: method
      integer(c_int) :: taho_scheme_get_method
    end function

    function taho_scheme_get_steps(scheme, dx, dt) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(out), optional :: dx
      real(c_double), intent(out), optional :: dt
      integer(c_int) :: taho_scheme_get_steps
    end function

    function taho_scheme_get_q(scheme, q, count) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(inout) :: q(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_scheme_get_q
    end function

    function taho_scheme_get_beta(scheme, beta, count) bind(c)
      import
      type(c_ptr), value :: scheme
      real(c_double), intent(inout) :: beta(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_scheme_get_beta
    end function

    function taho_scheme_b(scheme, points, u, b) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(inout) :: b(*)
      integer(c_int) :: taho_scheme_b
    end function

    function taho_scheme_set_isa(scheme, isa) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: isa
      integer(c_int) :: taho_scheme_set_isa
    end function

    function taho_scheme_get_isa(scheme, isa) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), intent(out) :: isa
      integer(c_int) :: taho_scheme_get_isa
    end function

    function taho_isa_available(isa) bind(c)
      import
      integer(c_int), value :: isa
      integer(c_int) :: taho_isa_available
    end function

    function taho_isa_name(isa) bind(c)
      import
      integer(c_int), value :: isa
      type(c_ptr) :: taho_isa_name
    end function

    function taho_solve(out, model, initial, context, x_min, x_max, t_end, tolerance) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      procedure(taho_profile_fn) :: initial
      type(c_ptr), value :: context
      real(c_double), value :: x_min
      real(c_double), value :: x_max
      real(c_double), value :: t_end
      real(c_double), value :: tolerance
      integer(c_int) :: taho_solve
    end function

    function taho_solver_create(out, model, initial, context, x_min, x_max, tolerance) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      procedure(taho_profile_fn) :: initial
      type(c_ptr), value :: context
      real(c_double), value :: x_min
      real(c_double), value :: x_max
      real(c_double), value :: tolerance
      integer(c_int) :: taho_solver_create
    end function

    function taho_solver_create_f(out, model, initial, context, x_min, x_max, tolerance) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      procedure(taho_profile_fn) :: initial
      type(c_ptr), value :: context
      real(c_double), value :: x_min
      real(c_double), value :: x_max
      real(c_double), value :: tolerance
      integer(c_int) :: taho_solver_create_f
    end function

    subroutine taho_solver_destroy(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    function taho_solver_copy_model(out, solver) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: solver
      integer(c_int) :: taho_solver_copy_model
    end function

    function taho_solver_get_shape(solver, k, m) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_int) :: taho_solver_get_shape
    end function

    function taho_solver_get_tolerance(solver, tolerance) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: tolerance
      integer(c_int) :: taho_solver_get_tolerance
    end function

    function taho_solver_set_far_state(solver, side, u, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_solver_set_far_state
    end function

    function taho_solver_set_boundary_fixed(solver, side, u, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      real(c_double), intent(in) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_solver_set_boundary_fixed
    end function

    function taho_solver_set_boundary_periodic(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int) :: taho_solver_set_boundary_periodic
    end function

    function taho_solver_set_boundary_outflow(solver, side) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      integer(c_int) :: taho_solver_set_boundary_outflow
    end function

    function taho_solver_set_boundary_wall(solver, side, parity) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: parity(*)
      integer(c_int) :: taho_solver_set_boundary_wall
    end function

    function taho_solver_set_boundary_inflow(solver, side, inflow, context) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      procedure(taho_inflow_fn) :: inflow
      type(c_ptr), value :: context
      integer(c_int) :: taho_solver_set_boundary_inflow
    end function

    function taho_solver_set_boundary_inflow_constant(solver, side, f, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      real(c_double), intent(in), optional :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_solver_set_boundary_inflow_constant
    end function

    function taho_solver_set_boundary_inflow_table(solver, side, points, times, f, &
        interpolation) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: times(*)
      real(c_double), intent(in) :: f(*)
      integer(c_int), value :: interpolation
      integer(c_int) :: taho_solver_set_boundary_inflow_table
    end function

    function taho_solver_set_norm(solver, norm) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: norm
      integer(c_int) :: taho_solver_set_norm
    end function

    function taho_solver_get_norm(solver, norm) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), intent(out) :: norm
      integer(c_int) :: taho_solver_get_norm
    end function

    function taho_solver_set_breaks(solver, x, count) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in), optional :: x(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_solver_set_breaks
    end function

    function taho_solver_set_method(solver, method) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: method
      integer(c_int) :: taho_solver_set_method
    end function

    function taho_solver_get_method(solver, method) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), intent(out) :: method
      integer(c_int) :: taho_solver_get_method
    end function

    function taho_solver_set_monotone(solver, monotone) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: monotone
      integer(c_int) :: taho_solver_set_monotone
    end function

    function taho_solver_get_monotone(solver, monotone) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), intent(out) :: monotone
      integer(c_int) :: taho_solver_get_monotone
    end function

    function taho_solver_set_budget(solver, updates) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: updates
      integer(c_int) :: taho_solver_set_budget
    end function

    function taho_solver_get_budget(solver, updates) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: updates
      integer(c_int) :: taho_solver_get_budget
    end function

    function taho_solver_set_detail(solver, width) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: width
      integer(c_int) :: taho_solver_set_detail
    end function

    function taho_solver_get_detail(solver, width) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: width
      integer(c_int) :: taho_solver_get_detail
    end function

    function taho_solver_set_threads(solver, threads) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_size_t), value :: threads
      integer(c_int) :: taho_solver_set_threads
    end function

    function taho_solver_get_threads(solver, threads) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_size_t), intent(out) :: threads
      integer(c_int) :: taho_solver_get_threads
    end function

    function taho_solver_set_parallel_for(solver, parallel_for, context) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(taho_parallel_for_fn), optional :: parallel_for
      type(c_ptr), value :: context
      integer(c_int) :: taho_solver_set_parallel_for
    end function

    function taho_solver_set_progress(solver, progress, context) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(taho_progress_fn), optional :: progress
      type(c_ptr), value :: context
      integer(c_int) :: taho_solver_set_progress
    end function

    function taho_solver_advance(solver, t_end) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: t_end
      integer(c_int) :: taho_solver_advance
    end function

    function taho_solver_history(solver, side, count, times, flux) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: side
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: times(*)
      real(c_double), intent(inout) :: flux(*)
      integer(c_int) :: taho_solver_history
    end function

    function taho_solver_copy_state(out, solver) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: solver
      integer(c_int) :: taho_solver_copy_state
    end function

    function taho_solver_get_time(solver, t) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: t
      integer(c_int) :: taho_solver_get_time
    end function

    function taho_solver_get_estimate(solver, estimate) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: estimate
      integer(c_int) :: taho_solver_get_estimate
    end function

    function taho_solver_get_dropped(solver, mass, count) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: mass(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_solver_get_dropped
    end function

    function taho_solver_get_statistic(solver, statistic, value) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: statistic
      real(c_double), intent(out) :: value
      integer(c_int) :: taho_solver_get_statistic
    end function

    function taho_state_create(out, model, cells, x0, dx) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: model
      integer(c_size_t), value :: cells
      real(c_double), value :: x0
      real(c_double), value :: dx
      integer(c_int) :: taho_state_create
    end function

    function taho_state_clone(out, state) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: state
      integer(c_int) :: taho_state_clone
    end function

    subroutine taho_state_destroy(state) bind(c)
      import
      type(c_ptr), value :: state
    end subroutine

    function taho_state_copy_model(out, state) bind(c)
      import
      type(c_ptr), intent(out) :: out
      type(c_ptr), value :: state
      integer(c_int) :: taho_state_copy_model
    end function

    function taho_state_get_shape(state, k, m) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out), optional :: k
      integer(c_size_t), intent(out), optional :: m
      integer(c_int) :: taho_state_get_shape
    end function

    function taho_state_get_grid(state, cells, x0, dx) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out), optional :: cells
      real(c_double), intent(out), optional :: x0
      real(c_double), intent(out), optional :: dx
      integer(c_int) :: taho_state_get_grid
    end function

    function taho_state_get_x(state, x, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: x(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_x
    end function

    function taho_state_get_time(state, t) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(out) :: t
      integer(c_int) :: taho_state_get_time
    end function

    function taho_state_set_time(state, t) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), value :: t
      integer(c_int) :: taho_state_set_time
    end function

    function taho_state_set_u(state, u, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_set_u
    end function

    function taho_state_get_u(state, u, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: u(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_u
    end function

    function taho_state_set_f(state, f, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in) :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_set_f
    end function

    function taho_state_update_f(state, f, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in) :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_update_f
    end function

    function taho_state_get_f(state, f, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: f(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_f
    end function

    function taho_state_set_flux(state, v, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(in) :: v(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_set_flux
    end function

    function taho_state_get_flux(state, v, count) bind(c)
      import
      type(c_ptr), value :: state
      real(c_double), intent(inout) :: v(*)
      integer(c_size_t), value :: count
      integer(c_int) :: taho_state_get_flux
    end function

    function taho_state_init_u(state, profile, context, sampling) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_profile_fn) :: profile
      type(c_ptr), value :: context
      integer(c_int), value :: sampling
      integer(c_int) :: taho_state_init_u
    end function

    function taho_state_init_f(state, profile, context, sampling) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_profile_fn) :: profile
      type(c_ptr), value :: context
      integer(c_int), value :: sampling
      integer(c_int) :: taho_state_init_f
    end function

    function taho_state_sample_u(state, points, x, u) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: u(*)
      integer(c_int) :: taho_state_sample_u
    end function

    function taho_state_sample_f(state, points, x, f) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: f(*)
      integer(c_int) :: taho_state_sample_f
    end function

    function taho_state_sample_flux(state, points, x, v) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: v(*)
      integer(c_int) :: taho_state_sample_flux
    end function

    function taho_state_get_breaks(state, capacity, x, count) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: capacity
      real(c_double), intent(inout), optional :: x(*)
      integer(c_size_t), intent(out) :: count
      integer(c_int) :: taho_state_get_breaks
    end function

    function taho_status_name(status) bind(c)
      import
      integer(c_int), value :: status
      type(c_ptr) :: taho_status_name
    end function

    function taho_last_error() bind(c)
      import
      type(c_ptr) :: taho_last_error
    end function

    subroutine taho_set_last_error(message) bind(c)
      import
      character(kind=c_char), intent(in), optional :: message(*)
    end subroutine

    function taho_last_errno() bind(c)
      import
      integer(c_int) :: taho_last_errno
    end function

    subroutine taho_set_last_errno(code) bind(c)
      import
      integer(c_int), value :: code
    end subroutine

    function taho_state_set_threads(state, threads) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: threads
      integer(c_int) :: taho_state_set_threads
    end function

    function taho_state_get_threads(state, threads) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out) :: threads
      integer(c_int) :: taho_state_get_threads
    end function

    function taho_state_set_parallel_for(state, parallel_for, context) bind(c)
      import
      type(c_ptr), value :: state
      procedure(taho_parallel_for_fn), optional :: parallel_for
      type(c_ptr), value :: context
      integer(c_int) :: taho_state_set_parallel_for
    end function

    function taho_state_set_tiling(state, cells, steps) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), value :: cells
      integer(c_size_t), value :: steps
      integer(c_int) :: taho_state_set_tiling
    end function

    function taho_state_get_tiling(state, cells, steps) bind(c)
      import
      type(c_ptr), value :: state
      integer(c_size_t), intent(out), optional :: cells
      integer(c_size_t), intent(out), optional :: steps
      integer(c_int) :: taho_state_get_tiling
    end function

    function taho_advance_many(count, schemes, states, t_end, threads, parallel_for, context, &
        statuses) bind(c)
      import
      integer(c_size_t), value :: count
      type(c_ptr), intent(in) :: schemes(*)
      type(c_ptr), intent(in) :: states(*)
      real(c_double), intent(in) :: t_end(*)
      integer(c_size_t), value :: threads
      procedure(taho_parallel_for_fn), optional :: parallel_for
      type(c_ptr), value :: context
      integer(c_int), intent(inout), optional :: statuses(*)
      integer(c_int) :: taho_advance_many
    end function

    function taho_version() bind(c)
      import
      type(c_ptr) :: taho_version
    end function

    function taho_version_number() bind(c)
      import
      integer(c_int) :: taho_version_number
    end function
  end interface

contains

  ! A copy of text that the library returned, as in taho_string(taho_last_error()).
  recursive function taho_string(text) result(string)
    type(c_ptr), intent(in) :: text
    character(:), allocatable :: string
    character(kind=c_char), pointer :: letters(:)
    interface
      function strlen(s) bind(c)
        import
        type(c_ptr), value :: s
        integer(c_size_t) :: strlen
      end function
    end interface
    call c_f_pointer(text, letters, [strlen(text)])
    allocate (character(size(letters)) :: string)
    string = transfer(letters, string)
  end function
end module
