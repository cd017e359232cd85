! libkinstab from Fortran 2008. Compile this file with your own, and link with -lkinstab.
! SPDX-License-Identifier: GPL-3.0-or-later
!
! Names, fields and contracts are those of <kinstab/kinstab.h>: a field left at zero takes its
! default, and a function returns a status. The sizes of the types are set for you, text is
! Fortran's, and matrices are indexed (row, column).
module kinstab
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: kinstab_rate, kinstab_sweep, kinstab_iterations, kinstab_amplification, kinstab_check, &
    kinstab_velocity_named, kinstab_velocity_new, kinstab_velocity_free, kinstab_problem_fault, &
    kinstab_run_fault, kinstab_status_message, kinstab_version, kinstab_moment_name, kinstab_matrix

  integer(c_int), parameter, public :: kinstab_ok = 0, kinstab_invalid = 1, kinstab_singular = 2, &
    kinstab_failed = 3, kinstab_no_memory = 4
  integer(c_int), parameter, public :: kinstab_cis = 0, kinstab_gsis1 = 1, kinstab_gsis2 = 2, &
    kinstab_holo = 3
  integer(c_int), parameter, public :: kinstab_shakhov = 0, kinstab_bgk = 1, kinstab_es_bgk = 2, &
    kinstab_isothermal = 3, kinstab_rykov = 4
  integer(c_int), parameter, public :: kinstab_laplacian = 0, kinstab_full = 1
  integer(c_int), parameter, public :: kinstab_exact = 0, kinstab_upwind1 = 1, &
    kinstab_upwind2 = 2, kinstab_central2 = 3, kinstab_central4 = 4, kinstab_fromm = 5, &
    kinstab_upwind3 = 6
  integer(c_int), parameter, public :: kinstab_cn = 0, kinstab_be = 1, kinstab_bdf2 = 2
  integer(c_int), parameter, public :: kinstab_central_flux = 0, kinstab_rhie_chow = 1, &
    kinstab_rusanov = 2
  integer(c_int), parameter, public :: kinstab_exact_sweep = 0, kinstab_upwind1_sweep = 1, &
    kinstab_lusgs = 2, kinstab_jacobi = 3
  integer(c_int), parameter, public :: kinstab_kinetic_closure = 0, kinstab_flux_closure = 1
  integer(c_int), parameter, public :: kinstab_flow_unsaid = 0, kinstab_shear_flow = 1, &
    kinstab_heat_flow = 2, kinstab_all_flows = 3, kinstab_plane_flow = 4, kinstab_duct_flow = 5
  integer(c_int), parameter, public :: kinstab_auto = 0, kinstab_quadrature = 1, kinstab_fast = 2
  integer(c_int), parameter, public :: kinstab_undecided = 0, kinstab_stable = 1, &
    kinstab_unstable = 2
  integer(c_int), parameter, public :: kinstab_mixed = 0, kinstab_longitudinal = 1, &
    kinstab_transverse = 2
  integer(c_int), parameter, public :: kinstab_density = 1, kinstab_velocity = 2, &
    kinstab_temperature = 4, kinstab_heat_flux = 8, kinstab_viscous_stress = 16, &
    kinstab_internal_temperature = 32, kinstab_internal_heat_flux = 64
  integer(c_int), parameter, public :: kinstab_c_matrix = 0, kinstab_l_matrix = 1, &
    kinstab_r_matrix = 2, kinstab_g_matrix = 3, kinstab_eigenvectors = 4, kinstab_eigenvalues = 5
  integer(c_int), parameter, public :: kinstab_consistency_terms = 1, kinstab_heat_at_walls = 2
  integer(c_int), parameter, public :: kinstab_unresolved = 0, kinstab_searched = 1, &
    kinstab_every_mode = 2
  integer(c_int), parameter, public :: kinstab_no_side = 0, kinstab_open_side = 1, &
    kinstab_mirror_side = 2, kinstab_wall_side = 3, kinstab_periodic_side = 4
  integer(c_int), parameter, public :: kinstab_no_drive = 0, kinstab_lid_drive = 1, &
    kinstab_force_drive = 2, kinstab_heat_drive = 3, kinstab_pressure_drive = 4
  integer(c_int), parameter, public :: kinstab_no_cause = 0, kinstab_interior = 1, &
    kinstab_lagged_side = 2, kinstab_pseudo_time = 3, kinstab_sides = 4

  type, bind(c), public :: kinstab_problem
    integer(c_size_t) :: size = 0
    integer(c_int) :: scheme = 0, stress = 0
    real(c_double) :: pr = 0, kn = 0, dt = 0, theta = 0, direction(3) = 0, r = 0, &
      stream_weight = 0, delta_eff = 0, relax = 0
    type(c_ptr) :: velocity = c_null_ptr
    integer(c_int) :: kinetic_stencil = 0, synthetic_stencil = 0
    real(c_double) :: dx(3) = 0
    integer(c_int) :: engine = 0
    type(c_funptr) :: equations = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    integer(c_int) :: time = 0, synthetic_time = 0, synthetic_flux = 0, consistency = 0, &
      sweep_solver = 0, passes = 0, sweeps = 0, no_correction = 0, dimensions = 0, &
      wall_closure = 0, flow = 0
    real(c_double) :: lagged_loss = 0, relax_knudsen = 0
    integer(c_int) :: model = 0, components = 0
    real(c_double) :: internal_dof = 0, collision_number = 0, eucken_translation = 0, &
      eucken_internal = 0, mach(3) = 0, frequency = 0, cfl = 0
    integer(c_int) :: conserve = 0
  end type

  type, bind(c), public :: kinstab_result
    integer(c_size_t) :: size = 0
    real(c_double) :: rate = 0, error = 0, one_minus_rate = 0
    integer(c_int) :: stability = 0, mode = 0, moments = 0
    complex(c_double_complex) :: eigenvalues(8) = 0
  end type

  type, bind(c), public :: kinstab_matrices
    integer(c_size_t) :: size = 0
    complex(c_double_complex) :: C(8, 8) = 0, L(8, 8) = 0, R(8, 8) = 0, G(8, 8) = 0, &
      eigenvalues(8) = 0, eigenvectors(8, 8) = 0
  end type

  type, bind(c), public :: kinstab_run
    integer(c_size_t) :: size = 0
    real(c_double) :: theta_min = 0, theta_max = 0, length(3) = 0, dx_max = 0, kn_max = 0, &
      tolerance = 0
    integer(c_int) :: trust_stress = 0, skip_advice = 0
    integer(c_size_t) :: threads = 0
    real(c_double) :: dx_coarsest(3) = 0
    type(c_ptr) :: wall_points = c_null_ptr
    integer(c_int) :: wall_count = 0, periodic = 0, said = 0, strict = 0
    real(c_double) :: mach_max(3) = 0
    integer(c_int) :: sides(2, 3) = 0  ! (low or high, direction)
    real(c_double) :: accommodation(2, 3) = 0
    type(c_ptr) :: edges(3) = c_null_ptr
    integer(c_int) :: edge_count(3) = 0, subdomains(3) = 0, drive = 0, all_advice = 0
  end type

  type, bind(c), public :: kinstab_report
    integer(c_size_t) :: size = 0
    integer(c_int) :: stability = 0, mode = 0, moments = 0, stress = 0
    real(c_double) :: rate = 0, error = 0, theta = 0, direction(3) = 0, kn = 0, dx = 0, &
      iterations = 0, false_convergence = 0, stress_rate(2) = 0, max_dt = 0, relax_min = 0, &
      relax_max = 0, relax_best = 0, relax_best_rate = 0, delta_eff_min = 0, delta_eff_max = 0, &
      delta_eff_best = 0, delta_eff_best_rate = 0, relax_knudsen_min = 0, relax_knudsen_max = 0, &
      relax_knudsen_best = 0, relax_knudsen_best_rate = 0, sweeps_min = 0, sweeps_min_rate = 0, &
      sweeps_best = 0, sweeps_best_rate = 0, passes_min = 0, passes_min_rate = 0, &
      passes_best = 0, passes_best_rate = 0, flux_rate(3) = 0, closure_rate(2) = 0, cell(3) = 0, &
      kinetic_passes = 0, transport_error = 0, modes = 0
    integer(c_int) :: coverage = 0, unless = 0
    real(c_double) :: consistency_rate = 0, wall_rate(2) = 0, wall_error(2) = 0, wall_kn(2) = 0, &
      wall_peak(2) = 0, wall_from(2) = 0, wall_to(2) = 0, wall_max_dt = 0
    integer(c_int) :: wall_stability = 0, too_stretched = 0
    real(c_double) :: mach(3) = 0, cfl_min = 0, cfl_max = 0, cfl_best = 0, cfl_best_rate = 0, &
      box_rate = 0, box_error = 0, box_peak(3) = 0, box_growth = 0, drive_iterations = 0
    integer(c_int) :: box_cause = 0, advice_cut = 0
  end type

  interface
    type(c_ptr) function c_version() bind(c, name='kinstab_version')
      import
    end function

    type(c_ptr) function c_status_message(status) bind(c, name='kinstab_status_message')
      import
      integer(c_int), value :: status
    end function

    integer(c_int) function c_velocity_named(name, grid) bind(c, name='kinstab_velocity_named')
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: grid
    end function

    integer(c_int) function c_velocity_new(count, nodes, weights, grid) &
        bind(c, name='kinstab_velocity_new')
      import
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: nodes(*), weights(*)
      type(c_ptr), intent(out) :: grid
    end function

    subroutine c_velocity_free(grid) bind(c, name='kinstab_velocity_free')
      import
      type(c_ptr), value :: grid
    end subroutine

    type(c_ptr) function c_problem_fault(problem) bind(c, name='kinstab_problem_fault')
      import
      type(kinstab_problem), intent(in) :: problem
    end function

    type(c_ptr) function c_run_fault(problem, run) bind(c, name='kinstab_run_fault')
      import
      type(kinstab_problem), intent(in) :: problem
      type(kinstab_run), intent(in) :: run
    end function

    integer(c_int) function c_rate(problem, result) bind(c, name='kinstab_rate')
      import
      type(kinstab_problem), intent(in) :: problem
      type(kinstab_result), intent(inout) :: result
    end function

    integer(c_int) function c_sweep(problem, count, kn, dt, theta, rates, errors) &
        bind(c, name='kinstab_sweep')
      import
      type(kinstab_problem), intent(in) :: problem
      integer(c_size_t), value :: count
      type(c_ptr), value :: kn, dt, theta, errors
      real(c_double), intent(out) :: rates(*)
    end function

    real(c_double) function c_iterations(result, tolerance) bind(c, name='kinstab_iterations')
      import
      type(kinstab_result), intent(in) :: result
      real(c_double), value :: tolerance
    end function

    integer(c_int) function c_amplification(problem, matrices) bind(c, name='kinstab_amplification')
      import
      type(kinstab_problem), intent(in) :: problem
      type(kinstab_matrices), intent(inout) :: matrices
    end function

    type(c_ptr) function c_moment_name(problem, index) bind(c, name='kinstab_moment_name')
      import
      type(kinstab_problem), intent(in) :: problem
      integer(c_size_t), value :: index
    end function

    integer(c_int) function c_matrix(problem, part, n, entries) bind(c, name='kinstab_matrix')
      import
      type(kinstab_problem), intent(in) :: problem
      integer(c_int), value :: part
      integer(c_size_t), value :: n
      complex(c_double_complex), intent(inout) :: entries(*)
    end function

    integer(c_int) function c_check(problem, run, report) bind(c, name='kinstab_check')
      import
      type(kinstab_problem), intent(in) :: problem
      type(kinstab_run), intent(in) :: run
      type(kinstab_report), intent(inout) :: report
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  integer function kinstab_rate(problem, result)
    type(kinstab_problem), intent(in) :: problem
    type(kinstab_result), intent(out) :: result
    result%size = c_sizeof(result)
    kinstab_rate = c_rate(sized(problem), result)
  end function

  ! Each array that is given has the size of `rates`. One that is not stands for the problem's value.
  integer function kinstab_sweep(problem, rates, kn, dt, theta, errors)
    type(kinstab_problem), intent(in) :: problem
    real(c_double), intent(out) :: rates(:)
    real(c_double), intent(in), optional :: kn(:), dt(:), theta(:)
    real(c_double), intent(out), optional :: errors(:)
    real(c_double), allocatable, target :: columns(:, :)
    type(c_ptr) :: given(4)
    kinstab_sweep = kinstab_invalid
    if (.not. all([has_size(rates, kn), has_size(rates, dt), has_size(rates, theta), &
                   has_size(rates, errors)])) return
    allocate (columns(size(rates) + 1, 4), stat=kinstab_sweep)
    if (kinstab_sweep /= 0) then
      kinstab_sweep = kinstab_no_memory
      return
    end if
    given = [address_of_copy(columns(:, 1), kn), address_of_copy(columns(:, 2), dt), &
             address_of_copy(columns(:, 3), theta), c_loc(columns(1, 4))]
    kinstab_sweep = c_sweep(sized(problem), size(rates, kind=c_size_t), given(1), given(2), &
                            given(3), rates, given(4))
    if (present(errors)) errors = columns(:size(rates), 4)
  end function

  real(c_double) function kinstab_iterations(result, tolerance)
    type(kinstab_result), intent(in) :: result
    real(c_double), intent(in) :: tolerance
    kinstab_iterations = c_iterations(result, tolerance)
  end function

  ! eigenvectors(:, n) belongs to eigenvalues(n).
  integer function kinstab_amplification(problem, matrices)
    type(kinstab_problem), intent(in) :: problem
    type(kinstab_matrices), intent(out) :: matrices
    matrices%size = c_sizeof(matrices)
    kinstab_amplification = c_amplification(sized(problem), matrices)
    matrices%C = transpose(matrices%C)
    matrices%L = transpose(matrices%L)
    matrices%R = transpose(matrices%R)
    matrices%G = transpose(matrices%G)
  end function

  ! Counted from 1, and '' past the last.
  function kinstab_moment_name(problem, index) result(text)
    type(kinstab_problem), intent(in) :: problem
    integer, intent(in) :: index
    character(:), allocatable :: text
    call copy_text(c_moment_name(sized(problem), int(index - 1, c_size_t)), text)
  end function

  ! `entries` is made to fit the model. An eigenvector is a column, and the eigenvalues are one.
  integer function kinstab_matrix(problem, part, entries)
    type(kinstab_problem), intent(in) :: problem
    integer, intent(in) :: part
    complex(c_double_complex), allocatable, intent(out) :: entries(:, :)
    integer(c_size_t) :: n
    n = 0
    do while (c_associated(c_moment_name(sized(problem), n)))
      n = n + 1
    end do
    allocate (entries(n, merge(1_c_size_t, n, part == kinstab_eigenvalues)))
    kinstab_matrix = c_matrix(sized(problem), int(part, c_int), n, entries)
    if (part <= kinstab_g_matrix) entries = transpose(entries)
  end function

  ! `walls` holds the points of a mesh between two walls, in place of the run's pointer and count.
  integer function kinstab_check(problem, run, report, walls)
    type(kinstab_problem), intent(in) :: problem
    type(kinstab_run), intent(in) :: run
    type(kinstab_report), intent(out) :: report
    real(c_double), intent(in), optional :: walls(:)
    real(c_double), allocatable, target :: points(:)
    type(kinstab_run) :: whole
    report%size = c_sizeof(report)
    call complete_run(run, walls, points, whole)
    kinstab_check = c_check(sized(problem), whole, report)
  end function

  integer function kinstab_velocity_named(name, grid)
    character(*), intent(in) :: name
    type(c_ptr), intent(out) :: grid
    kinstab_velocity_named = c_velocity_named(trim(name)//c_null_char, grid)
  end function

  ! nodes(:, i) are the three components of node i.
  integer function kinstab_velocity_new(nodes, weights, grid)
    real(c_double), intent(in) :: nodes(:, :), weights(:)
    type(c_ptr), intent(out) :: grid
    grid = c_null_ptr
    kinstab_velocity_new = kinstab_invalid
    if (any(shape(nodes) /= [3, size(weights)])) return
    kinstab_velocity_new = c_velocity_new(size(weights, kind=c_size_t), nodes, weights, grid)
  end function

  subroutine kinstab_velocity_free(grid)
    type(c_ptr), intent(inout) :: grid
    call c_velocity_free(grid)
    grid = c_null_ptr
  end subroutine

  ! The two faults are '' if nothing is wrong.
  function kinstab_problem_fault(problem) result(text)
    type(kinstab_problem), intent(in) :: problem
    character(:), allocatable :: text
    call copy_text(c_problem_fault(sized(problem)), text)
  end function

  function kinstab_run_fault(problem, run, walls) result(text)
    type(kinstab_problem), intent(in) :: problem
    type(kinstab_run), intent(in) :: run
    real(c_double), intent(in), optional :: walls(:)
    character(:), allocatable :: text
    real(c_double), allocatable, target :: points(:)
    type(kinstab_run) :: whole
    call complete_run(run, walls, points, whole)
    call copy_text(c_run_fault(sized(problem), whole), text)
  end function

  function kinstab_status_message(status) result(text)
    integer, intent(in) :: status
    character(:), allocatable :: text
    call copy_text(c_status_message(int(status, c_int)), text)
  end function

  function kinstab_version() result(text)
    character(:), allocatable :: text
    call copy_text(c_version(), text)
  end function

  type(kinstab_problem) function sized(problem)
    type(kinstab_problem), intent(in) :: problem
    sized = problem
    sized%size = c_sizeof(problem)
  end function

  ! An array that the caller passes need not be contiguous, so the library gets a copy.
  subroutine complete_run(run, walls, copy, whole)
    type(kinstab_run), intent(in) :: run
    real(c_double), intent(in), optional :: walls(:)
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(kinstab_run), intent(out) :: whole
    whole = run
    whole%size = c_sizeof(run)
    if (.not. present(walls)) return
    allocate (copy(size(walls) + 1))
    whole%wall_points = address_of_copy(copy, walls)
    whole%wall_count = size(walls, kind=c_int)
  end subroutine

  ! The room is one longer than the values, since an empty array has no address.
  type(c_ptr) function address_of_copy(room, values)
    real(c_double), intent(inout), target :: room(:)
    real(c_double), intent(in), optional :: values(:)
    address_of_copy = c_null_ptr
    if (.not. present(values)) return
    room(:size(values)) = values
    address_of_copy = c_loc(room(1))
  end function

  logical function has_size(model, values)
    real(c_double), intent(in) :: model(:)
    real(c_double), intent(in), optional :: values(:)
    has_size = .true.
    if (present(values)) has_size = size(values) == size(model)
  end function

  subroutine copy_text(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    text = ''
    if (.not. c_associated(address)) return
    call c_f_pointer(address, letters, [c_strlen(address)])
    text = transfer(letters, repeat(' ', size(letters)))
  end subroutine
end module
