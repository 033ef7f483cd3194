! Shallow water with relaxation, u = (h, q), from a hump on a stream. Prints x, h and q at t = 200.
module water
  use taho
  implicit none
  real(c_double), parameter :: rest(2) = [1.0_c_double, 0.3_c_double]

contains

  ! F = (q, q²/h + g h²/2). The context points to g.
  integer(c_int) function flux(context, points, u, values) bind(c)
    type(c_ptr), value :: context
    integer(c_size_t), value :: points
    real(c_double), intent(in) :: u(*)
    real(c_double), intent(out) :: values(*)
    real(c_double), pointer :: g
    call c_f_pointer(context, g)
    associate (h => u(:points), q => u(points + 1:2*points))
      values(:points) = q
      values(points + 1:2*points) = q**2/h + g*h**2/2
    end associate
    flux = 0
  end function

  ! The context points to the hump's height.
  integer(c_int) function hump(context, points, x, u) bind(c)
    type(c_ptr), value :: context
    integer(c_size_t), value :: points
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(out) :: u(*)
    real(c_double), pointer :: height
    call c_f_pointer(context, height)
    u(:points) = rest(1)
    where (abs(x(:points)) < 1) u(:points) = rest(1) + height*exp(1 - 1/(1 - x(:points)**2))
    u(points + 1:2*points) = rest(2)
    hump = 0
  end function

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= TAHO_OK) error stop taho_string(taho_last_error())
  end subroutine
end module

program shallow_water
  use water
  implicit none
  integer(c_size_t), parameter :: k = 2, cells = 10001
  real(c_double), parameter :: dx = 0.1_c_double
  real(c_double), target :: g = 1, height = 0.3_c_double
  real(c_double), allocatable :: x(:), u(:, :)
  type(c_ptr) :: model, scheme, state
  integer(c_size_t) :: j

  call check(taho_model_create_jin_xin_callback(model, k, 2.5_c_double, flux, context=c_loc(g), &
                                                rest=rest))
  call check(taho_scheme_create(scheme, model, TAHO_METHOD_KINETIC2, dx, dt=0.0_c_double))
  call check(taho_state_create(state, model, cells, -500.0_c_double, dx))
  call check(taho_state_init_u(state, hump, c_loc(height), TAHO_SAMPLING_SHARPENED))
  call check(taho_advance(scheme, state, 200.0_c_double))

  allocate (x(cells), u(cells, k))
  call check(taho_state_get_x(state, x, size(x, kind=c_size_t)))
  call check(taho_state_get_u(state, u, size(u, kind=c_size_t)))
  print '(f8.1, 2f14.10)', (x(j), u(j, :), j=1, cells, 20)

  call taho_state_destroy(state)
  call taho_scheme_destroy(scheme)
  call taho_model_destroy(model)
  deallocate (x, u)
end program
