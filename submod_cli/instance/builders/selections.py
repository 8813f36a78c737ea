"""Elements that an instance names: `include`, `exclude`, and the members of a family."""

import re
from numbers import Integral

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Ints
from submod_cli.ids import Ids
from submod_cli.readers import joins
from submod_cli.readers.section import Section
from submod_cli.readers.source import Source


def read_elements(section: Section, key: str, ids: Ids) -> Ints:
    """The distinct elements listed under `key`, in order. A single id may stand alone, unless it names a file."""
    value = section.get(key)
    if value is None or (isinstance(value, list | tuple) and not value):
        return NO_ELEMENTS
    if isinstance(value, str | Integral) and (str(value) in ids or not re.search(r"[./]|^-$", str(value))):
        found = joins.known(Ids([str(value)]), ids, section.where(key))
    else:
        from submod_cli.readers.kinds.read_subset import read_subset

        with Source(section, key) as source:
            found = read_subset(source, ids)
    return found[np.sort(np.unique(found, return_index=True)[1])]
