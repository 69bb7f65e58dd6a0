"""Every small change to a JSON document: each field changed, dropped, repeated or retyped."""

import json

STRANGE = [
    True,
    False,
    None,
    0,
    1,
    -1,
    2,
    1.0,
    0.5,
    10**30,
    "",
    "0",
    "1",
    "-1",
    "2/4",
    "1/0",
    "1/2",
    [],
    {},
    [[]],
]


def _variants(value, words):
    yield from STRANGE
    yield [value]
    if type(value) is int:
        yield from (value + 1, value - 1, -value, float(value), str(value))
    if type(value) is str:
        yield from (value + "0", "-" + value, " " + value, *words)
    if type(value) is list:
        yield value[::-1]
        for i, entry in enumerate(value):
            yield value[:i] + value[i + 1 :]
            yield [*value[:i], entry, *value[i:]]
            yield from ([*value[:i], changed, *value[i + 1 :]] for changed in _variants(entry, ()))
    if type(value) is dict:
        yield value | {"extra": 1}
        for key, entry in value.items():
            yield {other: kept for other, kept in value.items() if other != key}
            yield from (value | {key: changed} for changed in _variants(entry, words))


def mutations(document, words=()):
    """The JSON texts of all single changes. `words` are other values to try for a string field."""
    original = json.dumps(document)
    texts = dict.fromkeys(json.dumps(changed) for changed in _variants(document, words))
    texts.update(dict.fromkeys(f"{{{json.dumps({k: v})[1:-1]}, {original[1:]}" for k, v in document.items()))
    return [text for text in texts if text != original]
