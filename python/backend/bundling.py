"""maturin's build backend, made to put a copy of libpari in the wheel.

Under pip, maturin would link the system's copy, which Sage and cypari2 may be using.
"""

import os
from collections.abc import Mapping
from typing import Any

import maturin
from maturin import build_sdist, get_requires_for_build_sdist, get_requires_for_build_wheel

__all__ = ["build_sdist", "build_wheel", "get_requires_for_build_sdist", "get_requires_for_build_wheel"]


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
    # With no value, the flag asks for the most portable tag that fits, and so for the libraries.
    arguments = [*maturin.get_maturin_pep517_args(config_settings), "--compatibility"]
    return str(maturin.build_wheel(wheel_directory, {"maturin.build-args": arguments}, metadata_directory))
