! The MPI layer from Fortran: each constructor gives a state that ends as a serial one does.
program ranks
  use mpi_f08
  use taho
  implicit none
  integer(c_size_t), parameter :: cells = 101
  real(c_double), parameter :: dx = 0.5_c_double, t_end = 10
  character(*), parameter :: path = "ranks.taho"//c_null_char
  real(c_double) :: u(cells), exact(cells), own(cells), flux(2)
  type(c_ptr) :: model, scheme, serial, states(3)
  integer(c_size_t) :: first, owned
  integer :: world, j

  world = MPI_COMM_WORLD%MPI_VAL
  call check(taho_model_create_jin_xin(model, 1.0_c_double, [0*dx, dx], 2_c_size_t))
  if (taho_mpi_create_fortran(states(1), world, model, cells, dx, dx) /= TAHO_ERROR_MPI) &
    error stop "a state was made before MPI_Init"
  call MPI_Init()
  if (taho_mpi_create_fortran(states(1), 12345, model, cells, dx, dx) /= TAHO_ERROR_ARGUMENT) &
    error stop "an unknown communicator was taken"

  u = [(sin(j*dx), j=1, cells)]
  call check(taho_scheme_create(scheme, model, TAHO_METHOD_TAHO, dx, dx/2))
  call check(taho_state_create(serial, model, cells, dx, dx))
  call check(taho_state_set_u(serial, u, cells))

  call check(taho_mpi_create_fortran(states(1), world, model, cells, dx, dx))
  call check(taho_mpi_get_part(states(1), first, owned))
  call check(taho_mpi_set_u(states(1), u(first + 1:), owned))
  call check(taho_mpi_scatter_fortran(states(2), world, model, 0, serial))
  call check(taho_mpi_save(states(2), path))
  call check(taho_mpi_load_fortran(states(3), world, model, path))

  call check(taho_state_set_boundary_inflow_constant(serial, TAHO_SIDE_RIGHT, [dx, dx], 2_c_size_t))
  call check(taho_state_start_history(serial, TAHO_SIDE_RIGHT, 0*dx))
  call check(taho_advance(scheme, serial, t_end))
  call check(taho_state_sample_history(serial, TAHO_SIDE_RIGHT, 1_c_size_t, [t_end/2], flux(1:1)))
  call check(taho_state_get_u(serial, exact, cells))
  do j = 1, size(states)
    call check(taho_mpi_set_boundary_inflow_constant(states(j), TAHO_SIDE_RIGHT, [dx, dx], &
                                                     2_c_size_t))
    call check(taho_mpi_start_history(states(j), TAHO_SIDE_RIGHT, 0*dx))
    call check(taho_mpi_advance(scheme, states(j), t_end))
    call check(taho_mpi_sample_history(states(j), TAHO_SIDE_RIGHT, 1_c_size_t, [t_end/2], flux(2:2)))
    if (abs(flux(2) - flux(1)) > 0) error stop "the history differs from the serial run's"
    call check(taho_mpi_get_u(states(j), own, owned))
    if (owned == cells .or. any(abs(own(:owned) - exact(first + 1:first + owned)) > 0)) &
      error stop "the ranks differ from the serial run"
    call taho_mpi_destroy(states(j))
  end do
  call MPI_Finalize()
  if (first == 0) print '(a)', "The Fortran module passed its tests on two ranks."

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= TAHO_OK) error stop taho_string(taho_last_error())
  end subroutine
end program
