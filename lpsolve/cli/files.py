"""Output files, written whole or not at all."""

import os
import sys
from contextlib import suppress

from lpsolve.errors import InputError


def write_file(path: str, text: str) -> None:
    """Write the whole text or leave the file as it was. `-` is standard output."""
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode("utf-8", "backslashreplace"))
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            with open(path, "w", encoding="utf-8") as stream:
                stream.write(text)
        else:
            _replace(
                os.path.realpath(path), _compressed(path, text.encode("utf-8", "backslashreplace"))
            )
    except OSError as fault:
        error = InputError(f"cannot write the file: {(fault.strerror or str(fault)).lower()}")
        error.file = path
        raise error from None


def _compressed(path: str, data: bytes) -> bytes:
    from importlib import import_module

    module = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}.get(os.path.splitext(path)[1])
    return bytes(import_module(module).compress(data)) if module else data


def _replace(path: str, data: bytes) -> None:
    partial = os.path.join(os.path.dirname(path), f".lpsolve-{os.urandom(6).hex()}.partial")
    try:
        with open(partial, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            os.chmod(partial, os.stat(path).st_mode)
        os.replace(partial, path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(partial)


def require_other_file(model: str, output: str) -> None:
    if (
        "-" not in (model, output)
        and os.path.exists(output)
        and os.path.exists(model)
        and os.path.samefile(model, output)
    ):
        raise InputError("the output would overwrite the model; name another file")
