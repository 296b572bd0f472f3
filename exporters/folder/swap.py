"""Replaces many files of a folder in one step, without moving the folder or anything else in it.

A hidden work folder holds `new/`, `old/` (a second name for each outgoing file) and a link `current` to
`old`. Each name in either is made a link through `current`, which changes nothing that can be read.
One rename then points `current` at `new`. Last, each link gives way to the file behind it.

Where links cannot be made, files are moved in one by one, and `old/` serves to undo an unfinished swap.
"""

import filecmp
import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

_PREFIX = ".gearwright-work-"
_DIGITS = 16


def start_work(folder: Path) -> Path:
    """A new work folder, with an empty `new/` to write in."""
    work = folder / f"{_PREFIX}{secrets.token_hex(_DIGITS // 2)}"
    (work / "new").mkdir(parents=True)
    return work


def swap(work: Path, outgoing: Iterable[str]) -> None:
    """Puts the files of `new/` in place of the outgoing ones. Call `settle` next, even if this raises."""
    folder, outgoing, incoming = work.parent, list(outgoing), files_in(work / "new")
    for name in incoming:
        _flush(work / "new" / name)
    for name in outgoing:
        _keep(folder / name, work / "old" / name)
    names = sorted({*outgoing, *incoming})
    try:
        (work / "current").symlink_to("old", target_is_directory=True)
        _link(work, "old", work / "current")  # Windows may allow a link, yet not its replacement.
    except OSError:
        (work / "current").unlink(missing_ok=True)
        _swap_one_by_one(work, names)
        return
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        _link(work, _route(work, name), folder / name)
    _link(work, "new", work / "current")


def is_swapped(work: Path) -> bool:
    """Whether the new files are the ones that the folder shows."""
    return _leads_to(work / "current", "new") or (work / "done").exists()


def settle(work: Path) -> None:
    """Finishes a swap that was made, undoes one that was not, and removes the work folder.

    It can be cut short at any point and run again.
    """
    folder, side = work.parent, work / ("new" if is_swapped(work) else "old")
    names = sorted({*files_in(work / "old"), *files_in(work / "new")})
    undoing = (work / "moving").exists()
    for name in names:
        place = folder / name
        if _leads_to(place, _route(work, name)) or (undoing and _was_moved(work, name)):
            if not os.path.lexists(side / name):
                place.unlink(missing_ok=True)
            elif undoing:
                _put(work, side / name, place)  # A second run must still find it in `old/`.
            else:
                (side / name).replace(place)
    remove_if_empty({(folder / name).parent for name in names if "/" in name})
    (work / "moving").unlink(missing_ok=True)
    shutil.rmtree(work, ignore_errors=True)


def settle_all(folder: Path) -> None:
    """Settles whatever killed builds left. No other build may be at work in the folder."""
    for work in sorted(folder.glob(_PREFIX + "[0-9a-f]" * _DIGITS)):
        if work.is_dir() and not work.is_symlink():
            settle(work)


def files_in(folder: Path) -> list[str]:
    """The name, relative to a folder, of each file or link at any depth in it."""
    names = []
    with suppress(FileNotFoundError, NotADirectoryError, PermissionError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_symlink() or entry.is_file():
                names.append(entry.name)
            else:
                names += [f"{entry.name}/{name}" for name in files_in(folder / entry.name)]
    return sorted(names)


def start_flush(path: Path) -> None:
    """Has the system begin to put a new file on the disk, so that `swap` need not wait for each in turn."""
    if hasattr(os, "posix_fadvise"):
        with suppress(OSError), path.open("rb", buffering=0) as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def remove_if_empty(folders: Iterable[Path]) -> None:
    """Removes those of the folders that hold nothing."""
    for folder in folders:
        with suppress(OSError):  # It holds something, or is gone.
            folder.rmdir()


def _swap_one_by_one(work: Path, names: list[str]) -> None:
    (work / "moving").touch()
    for name in names:
        if (work / "new" / name).exists():
            _put(work, work / "new" / name, work.parent / name)
        else:
            (work.parent / name).unlink()
    (work / "moving").replace(work / "done")


def _was_moved(work: Path, name: str) -> bool:
    """Whether a swap without links took out the file of this name, or put one in."""
    place, new = work.parent / name, work / "new" / name
    if not os.path.lexists(place):
        return True
    return new.is_file() and place.is_file() and filecmp.cmp(new, place, shallow=False)


def _route(work: Path, name: str) -> str:
    """The way from a file's place to its version in `current`."""
    return "../" * name.count("/") + f"{work.name}/current/{name}"


def _leads_to(link: Path, route: str) -> bool:
    return link.is_symlink() and link.readlink() == Path(route)


def _link(work: Path, route: str, place: Path) -> None:
    (work / "link").symlink_to(route, target_is_directory=place == work / "current")
    (work / "link").replace(place)


def _put(work: Path, source: Path, place: Path) -> None:
    (work / "file").unlink(missing_ok=True)
    _keep(source, work / "file")
    place.parent.mkdir(parents=True, exist_ok=True)
    (work / "file").replace(place)


def _keep(source: Path, target: Path) -> None:
    """Gives a file a second name, or failing that a copy."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)


def _flush(path: Path) -> None:
    """Some file systems own up to a full disk only here."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())
