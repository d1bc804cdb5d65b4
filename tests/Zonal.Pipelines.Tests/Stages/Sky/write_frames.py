"""Writes random places, and the poles of each frame, in all three frames as astropy has them."""
import numpy as np
from astropy.coordinates import SkyCoord

FRAMES = {"icrs": "icrs", "galactic": "galactic", "ecliptic": "barycentricmeanecliptic"}
random = np.random.default_rng(1)
poles = [SkyCoord([0, 0], [90, -90], unit="deg", frame=frame).icrs for frame in FRAMES.values()]
ra = np.concatenate([random.uniform(0, 360, 500), *(pole.ra.deg for pole in poles)])
dec = np.concatenate([np.degrees(np.arcsin(random.uniform(-1, 1, 500))), *(pole.dec.deg for pole in poles)])
places = SkyCoord(ra, dec, unit="deg")
columns = {}
for name, frame in FRAMES.items():
    seen = places.transform_to(frame)
    columns.update({f"{name}_lon": seen.spherical.lon.deg, f"{name}_lat": seen.spherical.lat.deg})
    columns.update({f"{name}_{axis}": part for axis, part in zip("xyz", seen.cartesian.xyz.value)})
np.savetxt("frames.csv", np.column_stack(list(columns.values())), delimiter=",", header=",".join(columns), comments="")
