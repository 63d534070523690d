"""Outside programs that tests take their truth from."""

import os
import shutil

import pytest


def require_program(name, package):
    """Its path. Skips the test where it is missing, or fails it under CAMGEN_REQUIRE_TOOLS=1."""
    if path := shutil.which(name):
        return path
    reason = f"{name} is not installed (Debian: apt-get install --no-install-recommends {package})"
    if os.environ.get("CAMGEN_REQUIRE_TOOLS") == "1":
        pytest.fail(reason)
    pytest.skip(reason)
