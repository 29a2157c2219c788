"""Whether the C++ kernels are in use. `RW_ENGINE=python` turns them off."""

import os


def available() -> bool:
    if os.environ.get("RW_ENGINE") == "python":
        return False
    try:
        from . import _native  # noqa: F401
    except ImportError:
        return False
    return True
