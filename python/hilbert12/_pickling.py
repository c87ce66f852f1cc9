"""The pickle format: a version, a public class, and the plain data from which the object was made.

Stored pickles name `restore`, so it stays here for good. The data is that of hilbert12-cli's typed.rs.
"""

from collections.abc import Callable
from typing import Any

from ._errors import InputError

VERSION = 1

Data = dict[str, Any]


def restore(version: int, kind: Callable[[Data], object], data: Data) -> object:
    if version != VERSION:
        raise InputError(f"the pickle has format {version}, and this hilbert12 reads {VERSION}; upgrade it")
    return kind(data)
