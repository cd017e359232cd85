#!/usr/bin/env python3
"""A whole kinetic solver: CIS for a BGK shear wave, by Crank-Nicolson. It prints solver.log."""
import math

KN, DT, THETA, TOLERANCE = 0.01, 1.0, 1.0, 1e-7
SPEEDS = [0.25 * i for i in range(-20, 21)]
WEIGHTS = [0.25 * math.exp(-v * v) / math.sqrt(math.pi) for v in SPEEDS]


def velocity(h: list[complex]) -> complex:
    """The distribution is 2 v2 f_eq h(v1), so u2 is the mean of h."""
    return sum(w * value for w, value in zip(WEIGHTS, h))


def step(old: list[complex], number: int) -> list[complex]:
    loss = [(1j * THETA * v + 1 / KN) / 2 for v in SPEEDS]
    u = u_old = velocity(old)
    iteration, change = 0, math.inf
    while change > TOLERANCE:
        h = [((1 / DT - rate) * value + (u + u_old) / (2 * KN)) / (1 / DT + rate)
             for rate, value in zip(loss, old)]
        iteration, change, u = iteration + 1, abs(velocity(h) - u), velocity(h)
        if iteration % 10 == 0:
            print(f"step {number} iter {iteration} res = {change:.4e}")
    return h


if __name__ == "__main__":
    print(f"CIS, BGK, Kn = {KN}, dt = {DT}")
    state = [1 + 0j] * len(SPEEDS)
    for n in range(1, 4):
        state = step(state, n)
