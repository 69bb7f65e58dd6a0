"""The words by which the parts of a table are recognised."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from verifier.cakes.lengths import is_unit
from verifier.cakes.tables.cells import is_numeric
from verifier.cakes.tables.names import FIRST_NAMES
from verifier.cakes.times import MONTHS, WEEKDAYS, moment


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _nouns(text: str) -> frozenset[str]:
    return frozenset(word + ending for word in text.split() for ending in ("", "s"))


# Over a column, these say what it lists. The sure ones do so even before a row of numbers, where each of
# the others could be an agent's name.
SURE_AGENT = _words(
    """agent agents agentname agentid name names person persons people player players who participant"""
)
AGENT = SURE_AGENT | _nouns(
    """staff employee worker volunteer member heir beneficiary child children kid sibling student pupil
    teacher tutor doctor nurse resident tenant roommate flatmate housemate owner partner colleague team crew
    group family household party bidder buyer customer client user username respondent reviewer voter
    candidate driver farmer guest friend claimant recipient participant applicant personnel operator
    neighbour neighbor department dept club company country wer mitarbeiter mitarbeiterin teilnehmer spieler
    erbe nom prénom personne qui joueur employé nombre persona empleado jugador agente nome pessoa naam
    medewerker namn navn imię имя сотрудник участник שם 姓名 名前 氏名"""
)
PART = _nouns("slice part piece segment")
SURE_SLICE = PART | _words("position interval slot shift hour time day date week month year plot section")
SLICE = SURE_SLICE | _nouns(
    """position interval slot timeslot shift hour time day weekday date week month year plot section period
    quarter session night task chore job duty item good object room lot parcel field strip zone region area
    stretch block layer stage leg phase chapter page flavour flavor topping location stück teil abschnitt
    tag datum zeit woche monat schicht jour heure semaine mois tranche créneau día dia fecha hora semana mes
    turno giorno dag"""
)
VALUE = _nouns("value worth utility valuation preference pref score rating point bid val wert valeur valor")
FILLER = _words("id no nr num number of the your per in each full first last given sur what is")

# Labels that are a slice's rather than an agent's.
PLACE = _words(
    """north south east west northeast northwest southeast southwest left right middle centre center top
    bottom front back upper lower morning noon afternoon evening night early late am pm weekend breakfast
    lunch dinner spring summer autumn fall winter kitchen bedroom bathroom garden garage attic cellar
    basement hall lounge house car boat piano beach forest woods meadow orchard pasture river lake hill road
    chocolate vanilla strawberry lemon cream icing frosting crust burnt nuts fruit cheese plain dishes
    laundry cooking cleaning shopping nord süd ost mitte sud est ouest norte sur"""
)
_FOREIGN_DAYS = _words(
    """montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so tu we th su lundi
    mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo"""
)

# What may stand among the values, and is none.
SURE_ASIDE = _words("id index row no note notes comment comments remark remarks description unnamed0")
ASIDE = _nouns(
    """note comment remark description timestamp zeitstempel horodateur submitted submission email mail
    phone address role title gender status reason feedback anything surname initial contact office city"""
)
SURE_SUMMARY = _words(
    """total totals sum sums grandtotal subtotal summe gesamt totaal totale somme suma average avg mean
    median"""
)
_TOTAL = _nouns(
    """total sum subtotal tot summe gesamt insgesamt totaal totale totalt somme suma summa σ итого всего 合计
    合計"""
)
_AVERAGE = _nouns("average avg mean median durchschnitt mittelwert moyenne promedio gemiddelde среднее 平均")
_EVERYONE = _words("all both overall combined everyone everybody together whole")
_ENTITLEMENT = _words(
    """entitlement entitlements entitled share weight weights weighting stake ownership owned equity
    anteil"""
)
_QUOTA = _nouns("quota allowance")
_WIDTH = _nouns(
    """width length duration size area acreage frontage extent span distance breite länge dauer largeur
    longueur durée"""
)
_NUMBERED = _words("no nr num number code")
_OWNED = _words(
    """phone badge zip postal post row serial roll payroll account reference ref emp response record
    submission entry unique national"""
)
_BOUND = _words(
    """max min maximum minimum limit cap target required needed wanted requested desired owed contracted"""
)
_OWED = _words("estate inheritance cake legal fair relative")
_QUANTITY = _words("hours years rights fte percent percentage pct count")
_MEASURES = _BOUND | _nouns(
    """rank priority score point count budget capacity level salary wage rate hour number code start end std
    stdev variance difference diff remaining remainder unused quantity qty amount vote"""
)
_NO_SLICE = _MEASURES | _nouns(
    """age seniority grade fte nr badge zip zipcode postcode height year share claim portion due proportion
    percent percentage pct fraction ratio sd dev checksum balance group team class income experience tenure
    progress finished"""
)
_NO_AGENT = (_MEASURES | SURE_SLICE) | _nouns(
    """id index price cost rent fee pay value worth demand effort difficulty frequency temp temperature minute
    km metre meter acre hectare from to"""
)
NOTHING = _words("na nan null none nil tbd x yes no true false")


def keyword(cell: str) -> str:
    """A heading without its case, punctuation and unit.

    >>> keyword("Start_Value (EUR)")
    'startvalue'
    """
    return "".join(filter(str.isalnum, re.split(r"[(\[]", cell)[0].casefold()))


@lru_cache(2**12)
def tokens(cell: str) -> tuple[str, ...]:
    """The words and numbers of a heading, without its unit.

    >>> tokens("EmployeeID"), tokens("max_hours2 (h)")
    (('employee', 'id'), ('max', 'hours', '2'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.split(r"(?<=.)[(\[]", cell[:200])[0])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold().replace("∑", "σ")))


def lists(heading: str) -> str:
    """What a heading says that its column lists: "agent", "slice" or nothing.

    >>> lists("What is your name?"), lists("Task name"), lists("Player 2")
    ('agent', 'slice', '')
    """
    found = tokens(heading)
    if any(word.isdigit() for word in found):
        return ""
    for word in sorted(found, key=lambda word: word == "name"):
        if word in AGENT or word in SLICE:
            return "agent" if word in AGENT else "slice"
    return "agent" if keyword(heading) in SURE_AGENT or found == ("response", "id") else ""


def heads(cell: str) -> bool:
    """Whether a cell is nothing but a word for what a column lists, as "Staff member" is."""
    known = all(word in AGENT or word in SLICE or word in FILLER for word in tokens(cell))
    return (known and bool(lists(cell))) or keyword(cell) == "id"


def is_person(label: str) -> bool:
    found = tokens(label)
    return bool(found) and found[0] in FIRST_NAMES and not any(word.isdigit() for word in found)


def family(label: str) -> str:
    """What a label shares with others of a series: "time", "number", "letter", or its words without a number.

    >>> [family(label) for label in ("Tue", "8-9am", "3/1", "b", "Part 3", "Plot C", "Ann")]
    ['time', 'time', 'number', 'letter', 'part #', 'plot #', '']
    """
    if is_numeric(label):
        return "number"
    found = tokens(label)
    if not found:
        return ""
    if len(found) == 1 and len(found[0]) == 1 and found[0].isascii():
        return "letter"
    calendar = found[0] in WEEKDAYS or found[0] in MONTHS or found[0] in _FOREIGN_DAYS
    if calendar or (found[0].isdigit() and (moment(label) or sum(map(str.isdigit, found)) > 1)):
        return "time"
    marked = ["#" if word.isdigit() or (k and len(word) == 1) else word for k, word in enumerate(found)]
    return " ".join(marked) if "#" in marked else ""


def is_surely_a_slice(label: str) -> bool:
    """Whether a label can hardly be an agent's: "Part 3", "Tuesday", "8-10" or "7"."""
    stem = keyword(label).rstrip("0123456789")
    timed = moment(label) is not None
    return timed or is_numeric(label) or keyword(label).isdigit() or stem in SURE_SLICE or stem in MONTHS


def leaning(labels: Sequence[str]) -> int:
    """How much some labels look like those of slices, up to 3, or of agents, down to −3.

    >>> [leaning(text.split()) for text in ("Mon Tue", "north south", "1 2", "April May", "P1 P2", "Ann May")]
    [3, 2, 1, 0, -1, -3]
    """
    labels = [label for label in labels[:60] if label and not oddity(label, "slice")] or labels[:60]
    families = [family(label) for label in labels]
    stems = [kind.split()[0] if "#" in kind else "" for kind in families]
    times, people = [kind == "time" for kind in families], [is_person(label) for label in labels]
    places = sum(any(word in PLACE or word in SLICE for word in tokens(label)) for label in labels)

    def most(tests: Iterable[bool]) -> bool:
        return 2 * sum(tests) > len(labels)

    if most(times) and all(person for person, time in zip(people, times, strict=True) if time):
        return 0 if all(times) else -2  # April and May could be either
    if (most(times) and sum(people) <= sum(times)) or most(stem in SLICE for stem in stems):
        return 3
    if most(stem in AGENT for stem in stems) or most(people) or most("@" in label for label in labels):
        return -3
    if sum(people) > places:
        return -2
    if 2 * places >= len(labels) > 0 or most(stem in ("s", "t", "q", "w", "wk") for stem in stems):
        return 2
    if most(is_numeric(label) or (len(label) == 1 and label.islower()) for label in labels):
        return 1
    return -most(stem in ("p", "v") for stem in stems)


def oddity(label: str, among: str) -> str:
    """What a label says that its numbers are, if they are not those of an ordinary "agent" or "slice".

    >>> [oddity(label, "slice") for label in ("Total value", "Staff no.", "Share", "Max shifts", "Age")]
    ['totals', 'identifiers', 'entitlements', 'quotas', 'something else']
    """
    found = tokens(label)
    said = {word for word in found if word not in FILLER}
    if not said.isdisjoint(_AVERAGE):
        return "averages"
    if not said.isdisjoint(_TOTAL) or (said and said <= _EVERYONE):
        return "totals"
    if not found or any(word.isdigit() for word in found):
        return {"#": "identifiers", "%": "something else"}.get(label, "")
    if _identifies(label, found):
        return "identifiers"
    person = among == "agent" and is_person(label)
    unknown = {
        w for w in said if not (w in AGENT or w in SLICE or w in _NO_SLICE or w in _OWED or is_unit(w))
    }
    if not said.isdisjoint(_ENTITLEMENT):
        return "entitlements" if unknown <= _ENTITLEMENT and said.isdisjoint(SLICE) else "something else"
    if not said.isdisjoint(_QUOTA) or (len(said) > 1 and not unknown and not said.isdisjoint(_BOUND)):
        return "something else" if person or not unknown <= _QUOTA else "quotas"
    if not said.isdisjoint(_WIDTH) and unknown <= _WIDTH:
        return "widths" if among == "agent" else "something else"
    suspects = _NO_SLICE if among == "slice" else _NO_AGENT
    counts = len(found) == 1 and found[0].endswith("s") and found[0][:-1] in SURE_SLICE  # as "Shifts" does
    odd = (
        counts
        or (said or set(found)) <= suspects
        or "id" in found
        or not _QUANTITY.isdisjoint((found[0], found[-1]))
    )
    return "something else" if odd and not person else ""


def _identifies(label: str, found: Sequence[str]) -> bool:
    """Whether a label is like "Employee ID", "badge no.", "Staff #", "ID number" or "userid"."""
    if found[-1] in ("timestamp", "address"):
        return True
    owners = [word for word in found if word not in FILLER and word != "code"]
    if not all(word in AGENT or word in _OWNED or (word in SLICE and "id" in found) for word in owners):
        return keyword(label).endswith("id") and keyword(label)[:-2] in AGENT | _OWNED
    numbered = found[-1] in _NUMBERED or label.endswith("#")
    return ("id" in found and len(found) > 1) or (numbered and bool(owners))


def is_aside(heading: str) -> bool:
    """Whether a heading is that of remarks, or of other facts about a row."""
    return keyword(heading) in SURE_ASIDE or not ASIDE.isdisjoint(tokens(heading))
