"""Least squares in harmonics by LAPACK's dgels. Prints the seconds of the solve alone, then the coefficients."""
import sys
import time

import numpy as np
from scipy.linalg import lapack

lon, lat, values = np.fromfile(sys.argv[1]).reshape(-1, 3).T
degree = int(sys.argv[2])
z, sine = np.sin(np.radians(lat)), np.cos(np.radians(lat))

# Columns by degree, then by order, with mean square 1 over the sphere.
design = np.empty((len(values), (degree + 1) ** 2), order="F")
sectoral = np.ones_like(z)
for m in range(degree + 1):
    if m > 0:
        sectoral = sectoral * sine * np.sqrt(3 if m == 1 else (2 * m + 1) / (2 * m))
    cos, sin = np.cos(m * np.radians(lon)), np.sin(m * np.radians(lon))
    now, before, last_rise = sectoral, 0, 1
    for k in range(m, degree + 1):
        design[:, k * (k + 1) - m] = now * sin
        design[:, k * (k + 1) + m] = now * cos
        rise = np.sqrt((4 * (k + 1) ** 2 - 1) / ((k + 1) ** 2 - m * m))
        now, before, last_rise = rise * (z * now - before / last_rise), now, rise

work, _ = lapack.dgels_lwork(*design.shape, 1)
start = time.perf_counter()
_, solution, info = lapack.dgels(design, values, lwork=int(work), overwrite_a=True)
seconds = time.perf_counter() - start
assert info == 0
print(seconds, *solution[: design.shape[1]])
