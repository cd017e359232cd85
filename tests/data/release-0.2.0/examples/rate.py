#!/usr/bin/env python3
"""Run with PYTHONPATH=$(pkg-config --variable=bindings kinstab)."""
import kinstab

for rate in kinstab.sweep(scheme="gsis2", kn=[0.01, 1], dt=1, theta=1):
    print(f"e = {rate:.6f}")
