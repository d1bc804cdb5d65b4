"""healpy's estimate of the moments, from angles in memory. Prints the median seconds, then n times each degree's energy."""
import sys
import time

import healpy
import numpy as np

NSIDE = 64
lon, lat = np.fromfile(sys.argv[1]).reshape(-1, 2).T.copy()
degree = int(sys.argv[2])

times = []
for _ in range(5):
    start = time.perf_counter()
    counts = np.bincount(healpy.ang2pix(NSIDE, lon, lat, lonlat=True), minlength=healpy.nside2npix(NSIDE))
    moments = healpy.map2alm(counts / counts.mean(), lmax=degree, iter=0)
    times.append(time.perf_counter() - start)

energy = len(lon) * (2 * np.arange(degree + 1) + 1) * healpy.alm2cl(moments) / (4 * np.pi)
print(np.median(times), *energy[1:])
