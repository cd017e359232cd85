! Calls each function of the Fortran module.
program fields
  use, intrinsic :: iso_c_binding
  use kinstab
  implicit none
  type(kinstab_problem) :: problem
  type(kinstab_result) :: result
  type(kinstab_matrices) :: matrices
  type(kinstab_report) :: report
  real(c_double) :: rates(2)
  integer :: i

  problem = kinstab_problem(scheme=kinstab_gsis2, kn=0.1d0, dt=1d0, theta=2d0, sweeps=2, &
                            synthetic_time=kinstab_be, relax_knudsen=0.05d0)
  print *, 'status', kinstab_rate(problem, result)
  print *, 'rate', result%rate, 'iterations', kinstab_iterations(result, 1d-6)
  print *, 'status', kinstab_sweep(problem, rates, kn=[0.01d0, 1d0])
  print *, rates
  print *, 'status', kinstab_amplification(problem, matrices)
  print *, real(matrices%G(1, 5)), real(matrices%C(5, 1)), abs(matrices%eigenvalues(1))
  print *, 'status', kinstab_velocity_named('hermite:4', problem%velocity)
  print *, 'status', kinstab_check(problem, kinstab_run(skip_advice=1), report, &
                                   walls=[(i / 8d0, i = 0, 8)])
  print *, 'stability', report%stability, 'rate', report%rate, 'wall_rate', report%wall_rate(1)
  print *, 'wall_stability', report%wall_stability, 'too_stretched', report%too_stretched
  call kinstab_velocity_free(problem%velocity)
  print *, 'status', kinstab_velocity_new(reshape([1d0, 0d0, 0d0], [3, 1]), [1d0], problem%velocity)
  call kinstab_velocity_free(problem%velocity)
  print *, len(kinstab_problem_fault(problem)), len(kinstab_run_fault(problem, kinstab_run())) > 0
  print *, len(kinstab_version()) > 0, len(kinstab_status_message(kinstab_singular)) > 0
end program
