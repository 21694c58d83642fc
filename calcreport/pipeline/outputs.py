"""Writes a set of files so that either all of them are new or all are as they were."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from calcreport.errors import DeliveryError, InputError

_CURES = {
    errno.ENOSPC: "free some space",
    errno.EDQUOT: "free some space",
    errno.EACCES: "close any viewer that has it open, and check the folder's permissions",
    errno.EPERM: "close any viewer that has it open, and check the folder's permissions",
}


def replace_files(files: Mapping[Path, bytes]) -> None:
    """Each file is complete on the disk, under another name, before the first takes its place."""
    real = {path: Path(os.path.realpath(path)) for path in files}  # a link stays a link
    fresh = {path: _spare_name(real[path]) for path in files}
    kept: dict[Path, Path] = {}
    begun: list[Path] = []
    try:
        for path, data in files.items():
            if real[path].exists() and not real[path].is_file():
                raise InputError(f"{path}: is a folder or a device; move it, or write somewhere else")
            _create(fresh[path], data)
            if real[path].exists():
                with suppress(OSError):  # not every file system has modes
                    shutil.copymode(real[path], fresh[path])
                kept[path] = _spare_name(real[path])
                _duplicate(real[path], kept[path])
        for path in files:
            begun.append(path)
            fresh[path].replace(real[path])
    except BaseException as error:  # Ctrl-C too
        for done in begun:
            if not fresh[done].exists():
                _restore(real[done], kept.pop(done, None))
        if isinstance(error, OSError):
            raise _undelivered(path, error, ". Earlier outputs are as they were") from None
        raise
    finally:
        for spare in (*fresh.values(), *kept.values()):
            with suppress(OSError):
                spare.unlink()


def create_files(files: Mapping[Path, bytes]) -> None:
    """Never overwrites: if one of the names is taken, nothing is written."""
    made: list[Path] = []
    try:
        for path, data in files.items():
            _create(path, data)
            made.append(path)
    except BaseException as error:
        for done in made:
            done.unlink()
        if isinstance(error, FileExistsError):
            raise InputError(f"{path}: exists already and is left as it is; choose another name") from None
        if isinstance(error, OSError):
            raise _undelivered(path, error) from None
        raise


def _create(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"{path.parent}: is not a folder; name a folder to write in") from None
    file = path.open("xb")
    try:
        with file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        path.unlink()
        raise


def _spare_name(beside: Path) -> Path:
    return beside.with_name(f".calcreport-{os.urandom(6).hex()}.tmp")


def _duplicate(path: Path, copy: Path) -> None:
    try:
        os.link(path, copy)
    except OSError:  # memory sticks and some shares have no hard links
        shutil.copy2(path, copy)


def _restore(path: Path, earlier: Path | None) -> None:
    """If even this fails, the earlier file stays in the folder under its spare name."""
    with suppress(OSError):
        if earlier:
            earlier.replace(path)
        else:
            path.unlink()


def _undelivered(path: Path, error: OSError, more: str = "") -> DeliveryError:
    cure = _CURES.get(error.errno or 0, "write somewhere else")
    return DeliveryError(f"{path}: cannot be written: {error.strerror or error}; {cure}{more}")
