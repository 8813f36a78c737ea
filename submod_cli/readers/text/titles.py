"""What people call things, in the titles of columns and the names of files. The readers and `init` share them."""

import re
from collections.abc import Sequence

Words = frozenset[str]


def _words(text: str) -> Words:
    return frozenset(text.split())


ID_WORDS = _words(
    "id ids key name names label index idx row no nr code fid objectid geoid zip client customer candidate site "
    "facility element item set node vertex point player student agent bidder user unnamed"
)
SOURCE_WORDS = _words("source src from tail u origin start fromnodeid fromnode fromid sourceid node1 id1 var1")
TARGET_WORDS = _words("target dst dest to head v destination end tonodeid tonode toid targetid node2 id2 var2")
VALUE_WORDS = _words("value weight length distance dist cost km score similarity probability time")
GROUP_WORDS = _words("group class category type cluster part region department")
NOUNS = _words(  # titles that say nothing of a column's role
    "city town county state country district zone store shop product person friend gene test line file image document "
    "word tag topic skill population demand count"
)
GRAND_TOTALS = _words("grandtotal gesamtergebnis totalgénéral totalgeneral eindtotaal")
TOTAL_WORDS = GRAND_TOTALS | _words("total totals subtotal sum summe gesamt ergebnis totaal totale somme")
REMARK_WORDS = _words(
    "note notes remark remarks comment comments description memo info details bemerkung bemerkungen kommentar notiz "
    "commentaire remarque comentario observaciones"
)
LENGTH_WORDS = _words(
    "length len leng distance dist weight cost km m meters metres kilometers kilometres mi miles minutes min mins "
    "seconds sec secs hours time duration traveltime impedance latency delay länge laenge longueur longitud"
)
DATE_WORDS = _words("timestamp ts date datetime year month day created updated epoch unix unixtime")
NO_LENGTH_WORDS = DATE_WORDS | _words(
    "key id osmid fid objectid index label type class color colour lanes maxspeed speed capacity oneway reversed sign "
    "rating layer rank"
)
COLUMN_WORDS = ID_WORDS | SOURCE_WORDS | TARGET_WORDS | VALUE_WORDS | GROUP_WORDS | NOUNS
SIMILARITY_WORDS = _words("similarity similarities sim cosine kernel score r2 correlation jaccard tanimoto ani inverse")
VECTOR_WORDS = _words("embedding embeddings emb vector vectors vec features fingerprint fp bits")
HEAD_COUNTS = _words("population pop people residents inhabitants einwohner households demand")
WEIGHT_WORDS = HEAD_COUNTS | _words(
    "weight person household home order customer visit importance priority frequency count traffic volume pupils"
)
RATE_WORDS = _words("median mean average avg income rate percent pct share dens density per ratio size change growth")
CODE_WORDS = _words("id idx index no nr num number code zip postcode fips phone date timestamp unnamed")
COST_WORDS = _words("cost price rent fee expense capex opex kosten preis seconds sec duration runtime bytes kib")
WORTH_WORDS = _words("value profit score utility benefit gain revenue reward")
SITE_WORDS = _words(
    "candidate site store depot facility warehouse hub station shop school hospital clinic sensor set test element pu"
)
CLIENT_WORDS = _words(
    "client customer demand home household tract block resident patient item query queries species scenario zone geoid"
)
PLAYER_WORDS = _words("player student reviewer bidder agent buyer email")
ITEM_WORDS = _words("item tag keyword topic skill word token line branch branches gene member cover paper submission")
AXES = {
    "latitude": _words("lat lats latitude latitud latitudine breite breitengrad"),
    "longitude": _words("lon lons long lng longitude longitud longitudine länge laenge längengrad"),
    "x": _words("x xcoord xcor coordx xpos posx easting east rechtswert"),
    "y": _words("y ycoord ycor coordy ypos posy northing north hochwert"),
    "z": _words("z zcoord coordz zpos posz"),
}
AXIS_OF = {word: axis for axis, words in AXES.items() for word in words}


def folded(name: str) -> str:
    """A column's name without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def words_in(name: str) -> list[str]:
    """The words of a column's name: `stop_lat`, `decimalLatitude` and `POP2020` have two each."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def names_ids(name: str) -> bool:
    """Is this what people call a column of ids? Tools that write an index leave its name empty."""
    return not name or folded(name).removesuffix("0") in ID_WORDS or bool(re.search(r"[ _.](?i:id)$|[a-z]I[Dd]$", name))


def names_codes(name: str) -> bool:
    """Is this the title of numbers that are no amounts, as `order_no` and `Unnamed: 0` are?"""
    words = [word for word in words_in(name) if not word.isdigit()]
    return bool(words) and HEAD_COUNTS.isdisjoint(words) and (words[-1] in CODE_WORDS or words[0] in ("sort", "index"))


def names_serials(name: str) -> bool:
    return names_ids(name) and names_codes(name)


def names_lengths(name: str) -> bool:
    return bool(LENGTH_WORDS.intersection(words_in(name))) and not names_no_lengths(name)


def names_no_lengths(name: str) -> bool:
    """Is this the name of something that an edge may have besides its length?"""
    words = words_in(name)
    return not NO_LENGTH_WORDS.isdisjoint([folded(name), *words[-1:]]) or not DATE_WORDS.isdisjoint(words)


def is_title(cell: str) -> bool:
    return folded(cell) in COLUMN_WORDS or names_ids(cell)


def axes_of(titles: Sequence[str]) -> list[str | None]:
    """What each column measures. A word of the title tells, or a title that differs from another as lat does from lon.

    >>> axes_of(["INTPTLON", "INTPTLAT", "flat", "decimalLatitude", "POINT_X"])
    ['longitude', 'latitude', None, 'latitude', 'x']
    """
    axes = [next((AXIS_OF[word] for word in words_in(title) if word in AXIS_OF), None) for title in titles]
    names = {folded(title): at for at, title in enumerate(titles)}
    for name, at in names.items():
        if stem := re.fullmatch(r"(.*)lat(?:itude)?(.*)", name):
            for twin in {stem[1] + word + stem[2] for word in ("lon", "long", "lng", "longitude")} & names.keys():
                axes[at], axes[names[twin]] = "latitude", "longitude"
    return axes


def stems(name: str) -> Words:
    """The words in a title, and the singulars that they may have.

    >>> sorted(stems("DailyOrders_2020"))
    ['2020', 'daily', 'order', 'orders']
    """
    words = words_in(name)
    return frozenset([*words, *(word[:-1] for word in words if word.endswith("s") and len(word) > 3)])
