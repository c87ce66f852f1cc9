"""A table spread over an executor.

Workers need no shared disk: a task takes its list and returns its rows as bytes, so it can run twice.
Finished shards wait in a folder beside the output, where a later call finds them.
"""

import contextlib
import hashlib
import json
import operator
import os
import tempfile
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from pathlib import Path
from typing import Any

from ._arguments import command_line, option_text, without
from ._errors import InputError
from ._running import TICK, ProgressLine, execute

DEFAULT_SHARDS = 32
MOST_SHARDS = 10_000
# What `merge` says of files that are sound, but are not a whole table.
NO_ROWS, UNFINISHED = "the files hold no rows", "is not complete:"

Options = dict[str, Any]


def compute_shard(command: str, options: Options, suffix: str, listed: bytes | None) -> bytes:
    """The task that a worker runs."""
    with tempfile.TemporaryDirectory() as folder:
        output, input = Path(folder, "shard" + suffix), Path(folder, "list")
        if listed is not None:
            input.write_bytes(listed)
            options = {**options, "input": str(input)}
        execute(command_line(command, **options, output=str(output)), quiet=True)
        return output.read_bytes()


def spread(
    command: str, options: Options, executor: Executor, shards: int | None, quiet: bool
) -> tuple[str, str | None]:
    """Writes the table, and returns what `execute` would."""
    count = DEFAULT_SHARDS if shards is None else operator.index(shards)
    if options["shard"] is not None or not 1 <= count <= MOST_SHARDS:
        raise InputError(f"an executor takes no shard, and a number of shards from 1 to {MOST_SHARDS}")
    # Text can be sent to any worker, and an iterator is read only once.
    options = {
        name: v if v is None or isinstance(v, bool) else option_text(name, v) for name, v in options.items()
    }
    output, whole = Path(options["output"]), command_line(command, **options)
    if not _needs_shards(command, options, output):
        return execute(whole, quiet)
    folder = output.with_name(output.name + ".shards")
    with _file_errors():
        listed = Path(options["input"]).read_bytes() if options["input"] else None
        folder.mkdir(exist_ok=True)
    task = without(options, "input", "output") | {"threads": options["threads"] or "1"}
    job = json.dumps([command, without(task, "threads", "no_cache")]).encode() + (listed or b"")
    name = hashlib.sha256(job).hexdigest()[:12]
    parts = {f"{i}/{count}": folder / f"{name}-{i}-of-{count}{output.suffix}" for i in range(1, count + 1)}
    _compute(executor, command, task, listed, parts, quiet)
    try:
        outcome = execute(command_line("merge", *map(str, parts.values()), output=str(output)), quiet)
    except InputError as error:
        if NO_ROWS not in str(error):
            raise
        outcome = execute(whole, quiet)
    for part in parts.values():
        part.unlink()
    # It stays if it holds the shards of another call.
    with contextlib.suppress(OSError):
        folder.rmdir()
    return outcome


def _needs_shards(command: str, options: Options, output: Path) -> bool:
    """Refuses bad input before any task is sent. False if a run here would only keep or refuse the file."""
    with tempfile.TemporaryDirectory() as folder:
        trial = {**options, "output": str(Path(folder, output.name)), "shard": "1/1000000"}
        execute(command_line(command, **trial), quiet=True)
        if not output.exists():
            return True
        try:
            execute(
                command_line("merge", str(output), output=str(Path(folder, "copy" + output.suffix))), True
            )
        except InputError as error:
            return NO_ROWS in str(error) or UNFINISHED in str(error)
    return False


def _compute(
    executor: Executor, command: str, task: Options, listed: bytes | None, parts: dict[str, Path], quiet: bool
) -> None:
    pending, line = {}, ProgressLine(quiet)
    try:
        for shard, part in parts.items():
            if not part.exists():
                options = task | {"shard": shard}
                pending[executor.submit(compute_shard, command, options, part.suffix, listed)] = part
        submitted = len(pending)
        while pending:
            finished = wait(pending, TICK, FIRST_COMPLETED).done
            # Those that succeeded are saved before one that failed is raised.
            for future in sorted(finished, key=lambda f: f.cancelled() or f.exception() is not None):
                _save(pending.pop(future), future.result())
            line.show(1 - len(pending) / submitted)
    finally:
        line.clear()
        for future in pending:
            future.cancel()


def _save(part: Path, rows: bytes) -> None:
    partial = part.with_suffix(".partial")
    with _file_errors():
        with partial.open("wb") as file:
            file.write(rows)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(part)


@contextlib.contextmanager
def _file_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot use {error.filename or 'the disk'}: {error.strerror}") from None
