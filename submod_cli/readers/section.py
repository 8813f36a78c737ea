"""A mapping of an instance, checked against its table of keys, and what all of them share while they are read."""

import os
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from submod_cli.errors import InputError
from submod_cli.readers import paths, scalars
from submod_cli.readers.text.files import STDIN
from submod_cli.readers.text.yaml_json import Placed
from submod_cli.runtime import capacity
from submod_cli.wording import all_choices, describe, quote

T = TypeVar("T")


class Key(NamedTuple):
    kind: str  # what it may hold, in the words of the JSON Schema's writer
    help: str
    required: bool = False
    words: tuple[str, ...] = ()  # what a choice may be


Keys = dict[str, Key]


@dataclass
class Reading:
    """One reading of one instance."""

    name: str = ""  # of the instance in messages; empty if it comes from Python
    folder: str = ""
    allow_python: bool = False
    encoding: str | None = None  # of the data files that state none
    files: dict[str, None] = field(default_factory=dict)  # absolute paths, in the order of their first use
    cache: dict[Hashable, Any] = field(default_factory=dict)
    sections: int = 0
    stdin_is_taken: bool = False  # by the instance itself

    def resolve(self, path: str) -> str:
        if path == STDIN and self.stdin_is_taken:
            raise InputError("standard input cannot hold both the instance and its data")
        return path if path == STDIN else paths.resolved(self.folder, path)

    def files_of(self, path: str) -> list[str]:
        """The files that a path, pattern or folder of the instance stands for, which from now on count as read."""
        found = paths.files_of(path, self.folder) if path != STDIN else [self.resolve(path)]
        self.files |= dict.fromkeys(os.path.abspath(file) for file in found if file != STDIN)
        return found

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self.cache:
            self.cache[key] = make()
        made: T = self.cache[key]
        return made


class Section:
    """Its getters convert values and note which keys were used, so that `finish` can refuse one that did nothing."""

    def __init__(self, mapping: object, path: str, reading: Reading, keys: Keys, line: int | None = None) -> None:
        self.path, self.reading, self.keys, self.line = path, reading, keys, line
        self.lines = mapping.lines if isinstance(mapping, Placed) else {}
        if not isinstance(mapping, Mapping):
            example = next((key for key in keys if key[0] != "$"), "type")
            raise self.error(f"expected a mapping with keys such as `{example}`, found {describe(mapping)}")
        self.values = {str(key): value for key, value in mapping.items()}
        self.used: set[str] = set()
        self.root: Section | None = None  # the instance, for a section within it
        self.kind: str | None = None  # its `type`, once that is checked

    def checked(self, of: str = "") -> "Section":
        for key in self.values:
            if key in ("allow_python", "allow-python"):
                raise self.error("an instance cannot allow itself to run code; pass --allow-python", key)
            if key not in self.keys:
                spaced = "; a colon needs a space after it" if ":" in key else ""
                hint = spaced or all_choices(key, [name for name in self.keys if name[0] != "$"])
                raise InputError(f"{self._place(self.path, self.lines.get(key))}: unknown key {quote(key)}{of}{hint}")
        for key, rule in self.keys.items():
            if rule.required and not self.has(key):
                raise self.error(f"the key `{key}` is missing{of}. {rule.help}")
        return self

    def child(self, key: str, keys: Keys) -> "Section":
        return self.nested(self.get(key), key, keys, self.lines.get(key))

    def nested(self, mapping: object, name: str, keys: Keys, line: int | None = None) -> "Section":
        self.reading.sections += 1
        if self.reading.sections > capacity.SECTIONS or self.path.count(".") > capacity.NESTING:
            raise self.error("the instance has too many parts, or they are nested too deep")
        if isinstance(mapping, Placed):
            line = line or min(mapping.lines.values(), default=None)
        section = Section(mapping, self._path(name), self.reading, keys, line)
        section.root = self.root or self
        return section

    def typed(self, types: dict[str, Keys]) -> str:
        """The section's `type`, whose keys it takes from now on besides those it had."""
        if self.kind is None:
            self.keys = {"type": Key("choice", f"It is one of {', '.join(types)}.", True, tuple(types)), **self.keys}
            kind = self.choice("type")
            self.keys |= types[kind] if kind else {key: Key("", "") for keys in types.values() for key in keys}
            self.checked(f" for the type {kind}" if kind else "")
            self.kind = str(kind)
        return self.kind

    def has(self, key: str) -> bool:
        return key in self.values and not scalars.is_nothing(self.values[key])

    def get(self, key: str) -> Any:
        assert key in self.keys, f"{key} is not in the schema"
        self.used.add(key)
        return None if scalars.is_nothing(value := self.values.get(key)) else value

    def one_of(self, *keys: str) -> str:
        given = [key for key in keys if self.has(key)]
        if len(given) != 1:
            found = " and ".join(f"`{key}`" for key in given) or "none"
            raise self.error(f"expected exactly one of {', '.join(f'`{key}`' for key in keys)}; found {found}")
        return given[0]

    def text(self, key: str) -> str | None:
        return self._converted(key, lambda value, where: scalars.as_text(value, where, "text"))

    def flag(self, key: str) -> bool | None:
        return self._converted(key, scalars.as_flag)

    def number(self, key: str) -> float | None:
        return self._converted(key, scalars.as_number)

    def integer(self, key: str) -> int | None:
        return self._converted(key, scalars.as_integer)

    def count(self, key: str) -> int | None:
        return self._converted(key, scalars.as_count)

    def choice(self, key: str, words: tuple[str, ...] = ()) -> str | None:
        word, words = self.text(key), words or self.keys[key].words
        if word is not None and word not in words:
            raise self.error(f"{quote(word)} is not known{all_choices(word, words)}", key)
        return word

    def finish(self, beside: str) -> None:
        for key in self.values:
            if key not in self.used and self.has(key):
                raise self.error(f"`{key}` has no effect {beside}; remove it", key)

    def where(self, key: str | None = None) -> str:
        return self._place(self.path if key is None else self._path(key), self.lines.get(key or ""))

    def error(self, message: str, key: str | None = None) -> InputError:
        return InputError(f"{self.where(key)}: {message}")

    def _converted(self, key: str, convert: Callable[[Any, str], T]) -> T | None:
        value = self.get(key)
        return None if value is None else convert(value, self.where(key))

    def _path(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def _place(self, path: str, line: int | None) -> str:
        line = line or self.line
        return ", ".join(filter(None, [self.reading.name, f"line {line}" if line else "", path])) or "the instance"
