"""Text to rows of cells, in one pass that makes no Python object for a cell."""

import numpy as np

from submod_cli.runtime.watch import checkpoint

TAB, NEWLINE, SPACE, QUOTE, HASH, PERCENT = b'\t\n "#%'
STRIDE = 1 << 22  # bytes between checkpoints


def count_of(text: bytes, byte: int) -> int:
    """Many times faster than `bytes.count`."""
    data, count = np.frombuffer(text, np.uint8), 0
    for at in range(0, len(data), STRIDE):
        count += int(np.count_nonzero(data[at : at + STRIDE] == byte))
    return count


class Splitter:
    """Finds where each cell starts and ends, without the blanks and quotes around it.

    A `delimiter` of SPACE stands for any run of blanks. With `comments`, lines that start with # or % are no rows.
    """

    def __init__(self, text: bytes, delimiter: int, quotes: bool, comments: bool) -> None:
        self.owner = text  # compiled, `text` is a bare pointer into it
        self.text = text
        self.size = len(text)
        self.delimiter = delimiter
        self.quotes = quotes
        self.comments = comments
        most_rows = count_of(text, NEWLINE) + 1
        most_cells = count_of(text, delimiter) + (count_of(text, TAB) if delimiter == SPACE else 0) + 2 * most_rows
        self.starts = np.empty(most_cells, np.int64)
        self.ends = np.empty(most_cells, np.int64)
        self.firsts = np.zeros(most_rows + 1, np.int64)  # each row's first cell
        self.filled = np.empty(most_rows, np.int32)  # each row's count of cells up to its last that is not empty
        self.lines = np.empty(most_rows, np.int32)  # each row's line, from 0
        self.cells = 0
        self.rows = 0
        self.line = 0
        self.escaped: list[int] = []  # cells with doubled quotes inside
        self.skipped: list[tuple[int, int, int]] = []  # the line, start and end of each comment
        self.bad_quote = -1  # the first line with a quote that does not end where its cell does

    def run(self) -> None:
        at, due = 0, STRIDE
        while at < self.size:
            at = self._skip_blanks(at)
            if self.comments and at < self.size and (self.text[at] == HASH or self.text[at] == PERCENT):
                end = self._line_end(at)
                self.skipped.append((self.line, at, end))
                at = end + 1
            else:
                at = self._row(at) + 1
            self.line += 1
            if at > due:
                due = at + STRIDE
                checkpoint()

    def _row(self, at: int) -> int:
        first = self.cells
        self.lines[self.rows] = self.line
        at = self._words(at) if self.delimiter == SPACE else self._fields(at)
        last = self.cells
        while last > first and self.starts[last - 1] == self.ends[last - 1]:
            last -= 1
        self.filled[self.rows] = last - first
        self.rows += 1
        self.firsts[self.rows] = self.cells
        return at

    def _words(self, at: int) -> int:
        size = self.size
        while at < size:
            byte = self.text[at]
            if byte == NEWLINE:
                break
            if byte in (SPACE, TAB):
                at += 1
            elif byte == QUOTE and self.quotes and (end := self._quoted(at)):
                at = end
            elif byte == HASH and self.comments and at + 1 < size and self.text[at + 1] == SPACE:
                return self._line_end(at)
            else:
                start = at
                while at < size and (self.text[at] > SPACE or self.text[at] not in (SPACE, TAB, NEWLINE)):
                    at += 1
                self._add(start, at)
        return at

    def _fields(self, at: int) -> int:
        while True:
            at = self._skip_blanks(at)
            if self.quotes and at < self.size and self.text[at] == QUOTE and (end := self._quoted(at)):
                at = end
            else:
                start = at
                while at < self.size and self.text[at] != self.delimiter and self.text[at] != NEWLINE:
                    at += 1
                self._add(start, at)
            if at == self.size or self.text[at] == NEWLINE:
                return at
            at += 1

    def _quoted(self, start: int) -> int:
        """Add the cell whose quote opens here, and return where it is over; or 0 if the quote does not end with it.

        Between blanks, such a quote is just a letter of a word. Elsewhere the fault is noted, and quotes end there.
        """
        end, lines, is_escaped = start + 1, 0, False
        while end < self.size and (self.text[end] != NEWLINE or self.delimiter != SPACE):
            if self.text[end] == QUOTE:
                if end + 1 == self.size or self.text[end + 1] != QUOTE:
                    break
                end, is_escaped = end + 1, True
            lines += self.text[end] == NEWLINE
            end += 1
        after = end + 1 if self.delimiter == SPACE else self._skip_blanks(end + 1)
        is_closed = after <= self.size and self.text[end] == QUOTE
        if not is_closed or (after < self.size and self.text[after] not in (self.delimiter, NEWLINE, TAB)):
            if self.delimiter != SPACE:
                self.bad_quote, self.quotes = self.line, False
            return 0
        if is_escaped:
            self.escaped.append(self.cells)
        self.line += lines
        self._add(start + 1, end)
        return after

    def _skip_blanks(self, at: int) -> int:
        while at < self.size and (self.text[at] == SPACE or (self.text[at] == TAB and self.delimiter != TAB)):
            at += 1
        return at

    def _line_end(self, at: int) -> int:
        while at < self.size and self.text[at] != NEWLINE:
            at += 1
        return at

    def _add(self, start: int, end: int) -> None:
        while start < end and self.text[start] in (SPACE, TAB):
            start += 1
        while start < end and self.text[end - 1] in (SPACE, TAB):
            end -= 1
        self.starts[self.cells], self.ends[self.cells] = start, end
        self.cells += 1
