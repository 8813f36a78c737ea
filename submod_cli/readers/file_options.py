"""The options that may stand beside `file`."""

from submod_cli.readers import catalogue
from submod_cli.readers.section import Key, Keys

FILE: Keys = {
    "file": Key("text", "The path, pattern or folder, relative to the instance, or - for standard input.", True),
    "format": Key("choice", "The format, where the extension does not tell.", words=tuple(catalogue.FORMATS)),
    "header": Key("flag", "Whether the first row names the columns."),
    "id": Key("key", "The column of ids, several that make one, or false to number the rows from 0."),
    "value": Key("id", "The column of values: weights, groups, flags, items, or lengths, which false makes all 1."),
    "equals": Key("text", "The text under `value` that flags a row."),
    "separator": Key("text", "What separates the items of a list inside one cell."),
    "columns": Key("columns", "The columns of numbers to use, in order."),
    "client": Key("column", "In a long table, the column of clients, items or features."),
    "candidate": Key("column", "In a long table, the column of elements."),
    "source": Key("column", "The column of each edge's first end."),
    "target": Key("column", "The column of each edge's second end."),
    "rows": Key("choice", "What the rows of a matrix are.", words=("clients", "candidates")),
    "directed": Key("flag", "Whether edges run only from source to target."),
    "unreachable": Key("marks", "The cells of a matrix, or lengths of edges, that mean that there is no such pair."),
    "diagonal": Key("flag", "Whether an id on both sides is at distance 0 from itself, or as similar as can be."),
    "symmetric": Key("flag", "Whether a distance or similarity that is given one way holds both ways."),
    "delimiter": Key("text", "What separates cells: one character, tab, or blanks."),
    "decimal": Key("choice", "The decimal mark.", words=(".", ",")),
    "encoding": Key("text", "The text encoding of files that are not Unicode, such as cp1252."),
    "comments": Key("flag", "Whether lines that start with # or % are comments."),
    "lookalikes": Key("choice", "What names such as North and north are.", words=("same", "different")),
    "sheet": Key("text", "The sheet of a workbook."),
    "array": Key("text", "The array of an .npz file that holds several."),
}
