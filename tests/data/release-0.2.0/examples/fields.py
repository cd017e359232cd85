"""Calls each function of the Python module, with each of its keywords."""
import math

import kinstab


def show(answer, *names):
    for name in names:
        print(name, getattr(answer, name))


MESH = dict(kinetic_stencil="upwind2", synthetic_stencil="central2", velocity="hermite:4")
show(kinstab.rate(scheme="GSIS-II", delta=10, dt=2, theta=9, angle=30, dx=[0.1, 0.05], **MESH,
                  pr=0.7, stress="full", delta_eff=7, relax=0.9, relax_knudsen=0.8, time="bdf2",
                  synthetic_time="be", synthetic_flux="rhie-chow", sweep_solver="lusgs", passes=2,
                  sweeps=3, correction="off", dimensions=3, lagged_loss=0.1, tolerance=1e-6),
     "rate", "stability", "mode", "iterations")
show(kinstab.rate(scheme="holo", model="bgk", kn=0.1, dt=0.1, r=0.7, stream_weight=0.6,
                  consistency=True, flow="heat", engine="fast", direction=[1, 0, 0]),
     "rate", "one_minus_rate", "moments")
print(*kinstab.sweep(scheme=["cis", "gsis1"], model=["bgk", "shakhov"], kn=[0.01, 1], dt=1))
print(*kinstab.sweep(scheme="holo", kn=1, dt=[1, math.inf], errors=True)[0])
matrices = kinstab.matrix(scheme="gsis1", kn=0.1, dt=1)
print(*(m[4][4].real for m in (matrices.C, matrices.L, matrices.R, matrices.G)))
report = kinstab.check(scheme="holo", kn=(0.01, 0.02), dt=1, length=1, dx=0.1, periodic=True,
                       strict=True, threads=2, no_advice=True, **MESH)
show(report, "stable", "rate", "theta", "coverage", "unless")
report = kinstab.check(scheme="gsis1", kn=0.05, dt=1, mesh=[i / 8 for i in range(9)], walls=True,
                       wall_closure="flux", no_advice=True, **MESH)
show(report, "stable", "rate", "wall_stability")
print(bool(report), "wall_rate", report.wall_rate[0], bool(kinstab.version()))
for keywords in (dict(kn=-1, dt=1), dict(kn=1, dt=math.inf)):
    try:
        kinstab.rate(scheme="holo", **keywords)
    except kinstab.Error as error:
        print(type(error).__name__)
