"""The files that a path stands for: itself, those that match its `*` and `?`, or those in its folder."""

import os
import re
import unicodedata

from submod_cli.errors import InputError
from submod_cli.readers import catalogue
from submod_cli.readers.text.files import suffix_of

LEFTOVER = r"(^|[/\\])_[^=/\\]*([/\\]|$)"  # beside Parquet files, as Spark's `_SUCCESS` and `_temporary/`


def files_of(path: str, folder: str = "") -> list[str]:
    """The files in natural order. `path` is relative to `folder`, whose own name is never a pattern."""
    if is_folder := os.path.isdir(whole := resolved(folder, path)):
        found = _below(whole)
        data = [file for file in found if not re.search(LEFTOVER, os.path.relpath(file, whole))]
        found = data if data and are_parquet(data) else found
    elif re.search(r"[*?]", path) and not os.path.exists(whole):
        import glob

        pattern = os.path.expanduser(path).replace("\\", "/").replace("[", "[[]")
        matches = glob.glob(pattern, root_dir=folder or None, recursive=True)
        found = list(filter(os.path.isfile, {os.path.join(folder, match) for match in matches}))
    else:
        return [whole]
    if not found:
        raise InputError(f"{whole}: {'the folder holds no files' if is_folder else 'no file matches this pattern'}")
    return sorted(found, key=natural_key)


def resolved(folder: str, path: str) -> str:
    path = os.path.join(folder, os.path.expanduser(path) if "\0" not in path else path)
    forms = (path, path.replace("\\", "/"), unicodedata.normalize("NFD", path))  # as on Windows, and macOS
    return next(filter(os.path.exists, forms), path)


def natural_key(name: str) -> tuple[list[str | int], str]:
    """Sorts by the values of the numbers in a name.

    >>> sorted(["part-10", "part-2"], key=natural_key)
    ['part-2', 'part-10']
    """
    return [int(piece) if at % 2 else piece for at, piece in enumerate(re.split(r"([0-9]+)", name))], name


def are_parquet(files: list[str]) -> bool:
    return all(catalogue.BY_SUFFIX.get(suffix_of(file)) == "parquet" for file in files)


def _below(folder: str) -> list[str]:
    """The files in a folder and in those inside it, but for hidden ones."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}")

    found = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [os.path.join(parent, name) for name in names if not name.startswith(".")]
    return list(filter(os.path.isfile, found))
