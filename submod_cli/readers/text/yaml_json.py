"""YAML and JSON. In an instance every scalar stays text, so that 007 and NO are the ids they were typed as."""

import json
import os
import re
import unicodedata
from collections.abc import Callable
from typing import Any, cast

import yaml

from submod_cli.errors import InputError
from submod_cli.readers.text import files
from submod_cli.runtime import capacity
from submod_cli.runtime.watch import checkpoint
from submod_cli.wording import quote

PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
ESCAPED_MARK = rb"\\u(?:0[369]|1|21|30)"  # the blocks that hold what composes
TOO_DEEP = f"lists and mappings are nested more than {capacity.NESTING} deep"
PLAIN_TAGS = tuple(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map"))


class Placed(dict[str, Any]):
    """A mapping that knows on which line each of its keys stood."""

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}


def read_json(path: str | os.PathLike[str]) -> Any:
    """The JSON value in a file, or on standard input for "-"."""
    return parse_json(files.read_text(os.fspath(path)), files.label(os.fspath(path)))


def parse_document(text: bytes, name: str, is_json: bool = False) -> Any:
    """Lists, mappings, strings and None from YAML, or from JSON, which is read much faster."""
    if is_json or text.lstrip()[:1] in (b"{", b"["):
        try:
            return parse_json(composed(text), name, str)
        except InputError as error:
            if is_json or not isinstance(error.__context__, json.JSONDecodeError):  # else it may yet be YAML
                raise
    try:
        return _Composer(name).compose(text)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        where = f"{name}, line {mark.line + 1}, column {mark.column + 1}" if mark else name
        lines = text.splitlines()[mark.line : mark.line + 1] if mark else []
        hint = "; indent with spaces, not tabs" if lines and lines[0].lstrip(b" ").startswith(b"\t") else ""
        problem = " ".join(filter(None, [error.context, error.problem]))
        raise InputError(f"{where}: not valid YAML: {problem}{hint}") from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None


def composed(text: bytes) -> bytes:
    """JSON in which accents that are written as escapes are composed, as those in all other text are."""
    if not re.search(ESCAPED_MARK, text):
        return text

    def plain(escape: re.Match[str]) -> str:
        code = int(escape[1] or "0", 16)
        return chr(code) if 0xC0 <= code < 0xD800 else escape[0]

    return unicodedata.normalize("NFC", re.sub(r"\\(?:u([0-9a-fA-F]{4})|.)", plain, text.decode())).encode()


def parse_json(text: bytes, name: str, make: Callable[[str], Any] | None = None) -> Any:
    """JSON with its numbers as numbers, or as what `make` makes of their text."""

    def once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(merged := dict(pairs)) < len(pairs):
            repeated = next(key for (key, _), kept in zip(pairs, [*merged, None], strict=False) if key != kept)
            raise ValueError(f"the key {quote(repeated)} is repeated")
        return merged

    def refuse(word: str) -> None:
        raise ValueError(f"expected a finite number, found {word}")

    if not text or text.isspace():
        raise InputError(f"{name}: expected JSON, found nothing")
    try:
        tree = json.loads(text, object_pairs_hook=once, parse_int=make, parse_float=make, parse_constant=make or refuse)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: {TOO_DEEP if isinstance(error, RecursionError) else error}") from None
    level = [tree] if text.count(b"[") + text.count(b"{") > capacity.NESTING else []
    for _ in range(capacity.NESTING):
        inner = (part.values() if type(part) is dict else part for part in level if type(part) in (list, dict))
        level = [child for children in inner for child in children if type(child) in (list, dict)]
    if level:
        raise InputError(f"{name}: {TOO_DEEP}")
    return tree


class _Composer:
    """Builds values from the parser's events. No tag constructs anything, and what aliases repeat is counted."""

    def __init__(self, name: str) -> None:
        self.name, self.values, self.aliased = name, 0, 0
        self.anchors: dict[str, tuple[Any, int]] = {}  # the value, and how many values it holds

    def compose(self, text: bytes) -> Any:
        self.events = yaml.parse(text, PARSER)
        documents = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (document := self._value(event, 0)) is not None:
                documents.append(document)
                if len(documents) > 1:
                    raise self._error(event, "a second YAML document starts here; expected one")
        return documents[0] if documents else None

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if event.tag not in (None, "!", *PLAIN_TAGS):
            raise self._error(event, f"the YAML tag {quote(event.tag)} is not supported; quote the text")
        before = self.values
        self.values += 1
        if self.values % 16384 == 0:
            checkpoint(f"reading {self.name}")
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.value or event.style else None
        elif depth >= capacity.NESTING:
            raise self._error(event, TOO_DEEP)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(child := next(self.events), yaml.SequenceEndEvent):
                value.append(self._value(child, depth + 1))
        else:
            value = self._mapping(depth)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def _mapping(self, depth: int) -> Placed:
        mapping, merged = Placed(), []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key, value = self._value(event, depth + 1), self._value(next(self.events), depth + 1)
            if not isinstance(key, str):
                raise self._error(event, "a key must be text")
            if key in mapping:
                raise self._error(event, f"{quote(key)} is repeated; line {mapping.lines[key]} has it too")
            if key == "<<" and not getattr(event, "style", None):
                merged += value if isinstance(value, list) else [value]
                if not all(isinstance(other, Placed) for other in merged):
                    raise self._error(event, "<< takes a mapping or a list of mappings")
            else:
                mapping[key], mapping.lines[key] = value, cast(Any, event).start_mark.line + 1
        for other, key in ((each, key) for each in merged for key in each if key not in mapping):
            mapping[key], mapping.lines[key] = other[key], other.lines[key]
        return mapping

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise self._error(event, f"the alias {quote(event.anchor)} has no complete anchor before it")
        value, size = self.anchors[event.anchor]
        self.values += size
        self.aliased += size
        if self.aliased > capacity.ALIASED_VALUES:
            raise self._error(event, f"aliases expand to more than {capacity.ALIASED_VALUES:,} values")
        return value

    def _error(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.name}, line {event.start_mark.line + 1}: {message}")
