! One call of each way in which the Fortran module passes an argument.
program module_test
  use taho
  implicit none
  real(c_double), parameter :: dx = 0.5_c_double
  real(c_double) :: f(4, 1, 2), u(4), t
  integer(c_size_t) :: m, bytes
  integer(c_int) :: method, statuses(2)
  integer(c_int64_t) :: steps
  integer(c_int8_t), allocatable, target :: buffer(:)
  type(c_ptr) :: model, scheme, states(2), copy
  integer :: j

  call expect(taho_string(taho_version()) == TAHO_VERSION_STRING, "text")
  call expect(taho_version_number() == TAHO_MODULE_VERSION_NUMBER, "a renamed constant")
  call expect(taho_model_create_jin_xin(model, -1.0_c_double, [dx], 1_c_size_t) &
              == TAHO_ERROR_ARGUMENT .and. .not. c_associated(model), "a failure")
  call expect(index(taho_string(taho_last_error()), "lambda is -1") > 0, "its message")

  call check(taho_model_create_jin_xin(model, 1.0_c_double, [0*dx, dx], 2_c_size_t))
  call check(taho_model_get_shape(model, m=m))
  call expect(m == 2, "an output left out")
  call check(taho_scheme_create(scheme, model, TAHO_METHOD_ROE, dx, dx/2))
  call check(taho_scheme_get_method(scheme, method))
  call expect(method == TAHO_METHOD_ROE, "an enumeration")

  call check(taho_state_create(states(1), model, 4_c_size_t, 0*dx, dx))
  f = reshape([(j, j=1, 8)], shape(f))
  call check(taho_state_set_f(states(1), f, size(f, kind=c_size_t)))
  call check(taho_state_get_u(states(1), u, size(u, kind=c_size_t)))
  call expect(all(nint(u) == [6, 8, 10, 12]), "the order of an array")
  call check(taho_count_steps(scheme, states(1), 1e12_c_double, steps))
  call expect(steps == 4000000000000_c_int64_t, "a 64-bit count")

  call check(taho_checkpoint_size(states(1), bytes))
  allocate (buffer(bytes))
  call check(taho_checkpoint_save_buffer(states(1), c_loc(buffer), bytes))
  call check(taho_checkpoint_load_buffer(states(2), model, c_loc(buffer), bytes))
  call check(taho_advance_many(2_c_size_t, [scheme, scheme], states, [dx, 4*dx], 2_c_size_t, &
                               context=c_null_ptr, statuses=statuses))
  call expect(all(statuses == TAHO_OK), "arrays of handles and of statuses")
  call check(taho_checkpoint_save(states(2), "module.taho"//c_null_char))
  call check(taho_checkpoint_load(copy, model, "module.taho"//c_null_char))
  call check(taho_state_get_time(copy, t))
  call expect(nint(t) == 2, "a path")
  print '(a)', "The Fortran module passed its tests."

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop "wrong: "//what
  end subroutine

  subroutine check(status)
    integer(c_int), intent(in) :: status
    call expect(status == TAHO_OK, taho_string(taho_last_error()))
  end subroutine
end program
