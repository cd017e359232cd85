#!/usr/bin/python3
"""Prints seeded decay rates over the whole stated range, evaluated with 300 digits.

Usage: reference_rates.py COUNT SEED. Needs mpmath. It works in plain monomials with the upward
recurrence, and so shares no formula with either engine. The columns are those of
tests/data/rates.csv, with a Prandtl number in place of the model's name.
"""
import random
import sys

import mpmath as mp

Poly = dict[tuple[int, int], mp.mpf]  # {(power of v1, power of v2^2 + v3^2): coefficient}
mp.mp.dps = 300
THIRD = mp.mpf(1) / 3
ONE: Poly = {(0, 0): 1}
X: Poly = {(1, 0): 1}
ENERGY: Poly = {(2, 0): 1, (0, 1): 1, (0, 0): -1.5}
HEAT: Poly = {(2, 0): 1, (0, 1): 1, (0, 0): -2.5}
STRESS: Poly = {(2, 0): 4 * THIRD, (0, 1): -2 * THIRD}
ACROSS: Poly = {(0, 1): 0.5}


def mean(moments: list[mp.mpc], *factors: Poly) -> mp.mpc:
    terms = [((0, 0), mp.mpf(1))]
    for factor in factors:
        terms = [((n + m, k + j), c * d) for (n, k), c in terms for (m, j), d in factor.items()]
    return sum(c * mp.factorial(k) * moments[n] for (n, k), c in terms)


def rate(scheme: str, stress: str, *numbers: float) -> mp.mpf:
    pr, kn, dt, theta, r, s, beta = map(mp.mpf, numbers)
    a, b, d = 1 + kn / (r * dt), s * kn * theta / r, 1j * theta
    moments = [mp.sqrt(mp.pi) * mp.erfc(a / b) * mp.exp((a / b) ** 2) / b]
    for n in range(7):
        gauss = 0 if n % 2 else mp.gamma(mp.mpf(n + 1) / 2) / mp.sqrt(mp.pi)
        moments.append((gauss - a * moments[-1]) / (1j * b))
    shakhov = 4 * (1 - pr) / 5

    def along(*test: Poly) -> mp.matrix:
        gains = [(1, [ONE]), (2, [X]), (1, [ENERGY]), (shakhov, [X, HEAT])]
        return mp.matrix([[c * mean(moments, *g, *test) for c, g in gains]])

    def across(*test: Poly) -> mp.matrix:
        gains = [(2, ONE), (shakhov, HEAT)]
        return mp.matrix([[c * mean(moments, ACROSS, g, *test) for c, g in gains]])

    def stack(*rows: mp.matrix) -> mp.matrix:
        return mp.matrix([list(row) for row in rows])

    u, tau, w = along(X), 2 * THIRD * along(ENERGY), across()
    big, small = stack(along(), u, tau, along(X, HEAT)), stack(w, across(HEAT))
    if scheme == "gsis1":
        mu, k = 1 / (1 / kn + 2 / dt), 1 / (pr / kn + 2 / dt)
        normal, shear = -mu * d * along(X, STRESS), -2 * mu * d * across(X, X)
        q, q_across = -k * d * along(X, X, HEAT), -k * d * across(X, HEAT)
    else:
        mu = kn if scheme == "gsis2" else mp.mpf(0)
        k = mu / pr
        normal, shear, q, q_across = along(STRESS), 2 * across(X), along(X, HEAT), across(HEAT)
    if scheme != "cis":
        friction = mu * theta**2
        pressure = friction * (4 * THIRD if stress == "full" else 1)
        left = mp.matrix([[2 / dt, d, 0, 0], [d, 4 / dt + pressure, d, 0],
                          [0, d, 3 / dt, d], [0, 0, 1.25 * k * d, 1]])
        right = stack(0 * u, pressure * u - d * normal, 0 * u, q + 1.25 * k * d * tau)
        big = beta * left**-1 * right + (1 - beta) * big
        sideways = stack((friction * w - d * shear) / (4 / dt + friction), q_across)
        small = beta * sideways + (1 - beta) * small
    with mp.workdps(80):
        return max(abs(e) for block in (big, small) for e in mp.eig(block, right=False))


def main() -> None:
    draw = random.Random(int(sys.argv[2]))

    def decades(low: int, high: int) -> float:
        return float(f"{10 ** draw.uniform(low, high):.3g}")

    print("scheme,model,kn,dt,theta,r,stream_weight,stress,relax,rate")
    for _ in range(int(sys.argv[1])):
        scheme = draw.choice(["cis", "gsis1", "gsis2", "holo"])
        pr = draw.choice([1, 2 / 3, round(draw.uniform(0.1, 2.5), 2)])
        steady = scheme != "holo" and draw.random() < 0.15
        kn, dt, theta = decades(-8, 6), float("inf") if steady else decades(-6, 8), decades(-3, 6)
        r, s = draw.choice([(0.5, 0.5), (1, 1), (1, 0.5), (0.7, 0.5), (0.5, 1)])
        stress, beta = draw.choice(["laplacian", "full"]), draw.choice([1, 1, 1, 0.5, 0.1, 1.3])
        value = mp.nstr(rate(scheme, stress, pr, kn, dt, theta, r, s, beta), 20)
        print(scheme, pr, kn, dt, theta, r, s, stress, beta, value, sep=",")


if __name__ == "__main__":
    main()
