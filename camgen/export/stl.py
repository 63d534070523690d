"""Solids as binary STL."""

import numpy as np
from manifold3d import Manifold  # type: ignore[import-not-found,unused-ignore]

# A header that starts with "solid" would be taken for the text format.
_HEADER = b"camgen binary STL, millimetres".ljust(80)
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_FLOAT32_STEPS = 2  # edges shorter than this many steps of the file's numbers are collapsed


def solid_stl(solid: Manifold) -> bytes:
    """STL has no topology: readers join facets by their 32-bit corners, so no two may round to one."""
    step = float(np.spacing(np.float32(np.abs(solid.bounding_box()).max())))
    mesh = solid.as_original().simplify(_FLOAT32_STEPS * step).to_mesh64()
    corners = mesh.vert_properties[:, :3].astype(np.float32)[mesh.tri_verts] + np.float32(0)
    corners = corners[(corners != np.roll(corners, 1, axis=1)).any(axis=2).all(axis=1)]

    sides = np.diff(corners.astype(float), axis=1)
    normals = np.cross(sides[:, 0], sides[:, 1])
    sizes = np.linalg.norm(normals, axis=1, keepdims=True)
    facets = np.zeros(len(corners), _FACET)
    facets["normal"] = np.divide(normals, sizes, out=np.zeros_like(normals), where=sizes > 0)
    facets["corners"] = corners
    return _HEADER + len(facets).to_bytes(4, "little") + facets.tobytes()
