#!/usr/bin/python3
"""Prints src/fourier/fast/closed_forms/ratio.h, the fit of J_7 / J_6. Needs mpmath."""
import mpmath as mp

SHIFT = 4
TERMS = 36  # the Chebyshev coefficients have fallen to round-off by then


def scaled_ratio(x: mp.mpf) -> mp.mpf:
    """(z + SHIFT) J_7 / J_6 at z = SHIFT (1 + x) / (1 - x)."""
    if x == 1:
        return mp.mpf(7) / 2
    z = SHIFT * (1 + x) / (1 - x)
    j = [mp.sqrt(mp.pi) * mp.erfc(z) * mp.exp(z * z)]
    j.append(1 - z * j[0])
    for n in range(1, 7):
        j.append(n * j[n - 1] / 2 - z * j[n])
    return (z + SHIFT) * j[7] / j[6]


def main() -> None:
    mp.mp.dps = 120
    coefficients = mp.chebyfit(scaled_ratio, [-1, 1], TERMS)[::-1]
    print("/* Made by tools/fit_ratio.py. With z = a/b and x = (z - shift) / (z + shift), these",
          "are")
    print(" * the coefficients of 1, x, x^2, ... in (z + shift) J_7 / J_6, for all z >= 0. */")
    print("#ifndef KS_FAST_RATIO_H\n#define KS_FAST_RATIO_H\n")
    print(f"#define KS_RATIO_SHIFT {SHIFT}.0\n")
    print("static const double KS_RATIO[] = {")
    print("".join(f"    {float(c)!r},\n" for c in coefficients) + "};\n\n#endif")


if __name__ == "__main__":
    main()
