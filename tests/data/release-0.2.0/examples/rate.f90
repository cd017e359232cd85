! gfortran $(pkg-config --variable=bindings kinstab)/kinstab.f90 rate.f90 $(pkg-config --libs kinstab)
program rate
  use kinstab
  implicit none
  type(kinstab_result) :: result
  integer :: status

  status = kinstab_rate(kinstab_problem(scheme=kinstab_gsis2, kn=0.01d0, dt=1d0, theta=1d0), result)
  if (status /= kinstab_ok) error stop 'kinstab_rate failed'
  print '(a, f8.6)', 'e = ', result%rate
end program
