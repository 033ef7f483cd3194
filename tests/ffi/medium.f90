! A medium from Fortran: callbacks on threads, an inflow table, a history and a file's errno.
module terms
  use taho
  implicit none
contains
  function absorption(context, points, x, sigma) bind(c)
    type(c_ptr), value :: context
    integer(c_size_t), value :: points
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(out) :: sigma(*)
    integer(c_int) :: absorption
    sigma(:points) = 2*x(:points)
    absorption = merge(1, 0, c_associated(context))
  end function

  ! R = −f. Without -frecursive, gfortran would share so large a local array between the threads.
  function decay(context, t, points, x, f, r) bind(c)
    type(c_ptr), value :: context
    real(c_double), value :: t
    integer(c_size_t), value :: points
    real(c_double), intent(in) :: x(*), f(*)
    real(c_double), intent(out) :: r(*)
    integer(c_int) :: decay
    real(c_double), volatile :: work(10000)
    work(:2*points) = f(:2*points)
    r(:2*points) = -work(:2*points)
    decay = merge(1, 0, c_associated(context) .or. t < 0 .or. abs(x(1)) > 2)
  end function
end module

program medium
  use terms
  implicit none
  integer(c_size_t), parameter :: cells = 1000
  real(c_double), parameter :: one = 1, dx = one/cells
  real(c_double) :: flux(3, 2), table(2, 1, 2), added(1), crossed(2), mass(1)
  type(c_ptr) :: model, scheme, state
  integer(c_size_t) :: threads
  integer(c_int) :: present

  call check(taho_model_create_linear(model, 1_c_size_t, 2_c_size_t, [-one, one], [one, one]/2))
  call check(taho_model_set_rate_constant(model, [0*one], 1_c_size_t))
  call check(taho_model_set_absorption(model, absorption, c_null_ptr))
  call check(taho_model_set_source(model, decay, c_null_ptr))
  call check(taho_model_set_diffusion(model, count=0_c_size_t))
  call check(taho_model_get_terms(model, present))
  call expect(present == TAHO_TERM_RATE + TAHO_TERM_ABSORPTION + TAHO_TERM_SOURCE, "the terms")
  call check(taho_scheme_create(scheme, model, TAHO_METHOD_MUSCL, dx, 0*dx))

  ! A beam that is on until t = 1 arrives a time 1 later, weakened by exp(−∫ (2x + 1) dx).
  table(:, 1, 1) = 0
  table(:, 1, 2) = [1, 0]
  do threads = 1, 2
    call check(taho_state_create(state, model, cells, dx/2, dx))
    call check(taho_state_set_threads(state, threads))
    call check(taho_state_set_tiling(state, 250_c_size_t, 16_c_size_t))
    call check(taho_state_set_boundary_inflow_table(state, TAHO_SIDE_LEFT, 2_c_size_t, &
                                                    [0*one, one], table, TAHO_INTERPOLATION_STEPS))
    call check(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT))
    call check(taho_state_start_history(state, TAHO_SIDE_RIGHT, 0*one))
    call check(taho_advance(scheme, state, 3*one))
    call check(taho_state_sample_history(state, TAHO_SIDE_RIGHT, 3_c_size_t, [1, 3, 5]*one/2, &
                                         flux(:, threads)))
    call check(taho_state_get_added(state, added, 1_c_size_t))
    call check(taho_state_get_crossed(state, TAHO_SIDE_LEFT, crossed(1:1), 1_c_size_t))
    call check(taho_state_get_crossed(state, TAHO_SIDE_RIGHT, crossed(2:2), 1_c_size_t))
    call check(taho_state_moments(state, mass=mass, count=1_c_size_t))
    call expect(abs(mass(1) - added(1) - sum(crossed)) < 1e-12, "the balance of mass")
    call taho_state_destroy(state)
  end do
  call expect(all(abs(flux(:, 1) - [0, 1, 0]*exp(-2*one)) < 1e-3), "the history")
  call expect(.not. any(abs(flux(:, 1) - flux(:, 2)) > 0), "the same on two threads")

  call expect(taho_checkpoint_load(state, model, "absent"//c_null_char) == TAHO_ERROR_IO, "a file")
  call expect(taho_last_errno() == 2, "ENOENT")
  print '(a)', "The Fortran module passed its tests of a medium."

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop "wrong: "//what
  end subroutine

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= TAHO_OK) error stop taho_string(taho_last_error())
  end subroutine
end program
