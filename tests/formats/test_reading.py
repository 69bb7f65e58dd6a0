"""Users' files: read right, or refused with the place and the cause."""

import json
import random
import tomllib

import pytest
from conftest import CASES, ROOT
from mutations import mutations

import verifier
from verifier.files import write_whole
from verifier.formats.claims import read_claims

TEXT = (CASES / "instances" / "unreduced-3.json").read_text()
GOOD = json.loads(TEXT)
CLAIM = '[[claim]]\nstatement = "prime"\nn = 3\ntriangulation = "kuhn:2"\nexpect = "holds"\n'


def changed(**fields):
    return json.dumps(GOOD | fields)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace('"1/2"', "0.5").replace('"0"', "0").replace('"1"', "1.0").encode(),
        TEXT.replace('"1/2"', '"5e-1"').replace('"1/3"', '" 2 / 6"').encode(),
        TEXT.replace("[1, 2, 3]", "[3.0, 1, 2]").encode(),
    ],
    ids=["bom", "utf-16", "utf-16 unmarked", "crlf", "numbers", "spellings", "unsorted"],
)
def test_an_instance_as_people_save_it(tmp_path, data):
    (tmp_path / "i.json").write_bytes(data)
    expected = verifier.degree(CASES / "instances" / "unreduced-3.json").certify().text
    assert verifier.degree(tmp_path / "i.json").certify().text == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (changed(labels=[[4], *GOOD["labels"][1:]]), "labels[0] (vertex 0): the label 4 is out of range"),
        (changed(labels=[[True], *GOOD["labels"][1:]]), "the label true is out of range"),
        (changed(labels=[*GOOD["labels"][:6], []]), "labels[6] (vertex 6): the label set is empty"),
        (changed(labels=GOOD["labels"][1:]), "labels has the wrong length: 6"),
        (changed(labels=["1"] * 7), "labels[0] (vertex 0) must be a list"),
        (changed(owners=[0] * 7), "owners[0]: the owner 0"),
        (changed(agent_labels=[GOOD["labels"]]), "agent_labels has the wrong length"),
        (changed(n=4), "simplex 0 has the wrong length"),
        (changed(n=10**6), "limit of 32"),
        (changed(simplices=[[-1, 5, 3], *GOOD["simplices"][1:]]), "simplex 0: -1 is out of range"),
        (changed(label=[]), "unknown field 'label'"),
        (changed(labels=None), 'there are no "labels"'),
        (
            changed(vertices=[*GOOD["vertices"], ["1/4", "1/4", "1/2"]]),
            "vertex 7 (1/4, 1/4, 1/2) is in no simplex",
        ),
        (changed(vertices=[*GOOD["vertices"], ["1", "0", "0"]]), "vertex 7 repeats vertex 6"),
        (TEXT.replace('"1/3"', "0.333"), "its coordinates sum to 999/1000"),
        (TEXT.replace('"1/3"', '"1/0"'), "vertex 3: '1/0' divides by zero"),
        (TEXT.replace('"1/3"', '"__import__(1)"'), "vertex 3: '__import__(1)' is not a number"),
        (TEXT.replace('"1/3"', "NaN"), "'NaN' is not a number"),
        (TEXT.replace('"1/3"', "1e999999999"), "BURNTCAKE_MAX_EXPONENT"),
        (TEXT.replace('"1/3"', "9" * 30000), "BURNTCAKE_MAX_DIGITS"),
        (TEXT.replace('"n": 3', '"n": 3, "n": 3'), "'n' appears 2 times"),
        (TEXT[:150], "line 3, column"),
        ("[" * 10**6, "BURNTCAKE_MAX_NESTING"),
        ("", "the file is empty"),
        ("[]", "an instance is a JSON object"),
    ],
    ids=range(25),
)
def test_a_bad_instance_gets_one_message(burntcake, tmp_path, text, words):
    (tmp_path / "i.json").write_text(text)
    run = burntcake("degree", tmp_path / "i.json", "--json", "-o", tmp_path / "c.json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert "i.json: " in run.err and words in run.err
    assert not (tmp_path / "c.json").exists()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no claims"),
        ("# nothing\n", "no claims"),
        ("claim = []", "no claims"),
        (CLAIM.replace("[[claim]]", "[claim]"), "double brackets"),
        (CLAIM.replace("[[claim]]", "[[claims]]"), "unknown key 'claims'"),
        (CLAIM + CLAIM + 'scop = "symbolic"', "claim 2: unknown key 'scop'"),
        (CLAIM + 'as_printed = "false"', "true or false"),
        (CLAIM + 'instance = "i.json"', "not both"),
        (CLAIM.replace("n = 3\n", ""), "n is missing"),
        (CLAIM.replace("n = 3", "n = true"), "a whole number"),
        (CLAIM.replace("n = 3", "n = " + "9" * 5000), "broken TOML"),
        (CLAIM.replace("holds", "true"), "expect is 'true'"),
        (CLAIM.replace("prime", "prim"), "claim 1: unknown statement 'prim'; did you mean prime?"),
        (CLAIM.replace("kuhn:2", "absent.json"), "absent.json: cannot be read"),
        (CLAIM + "expect", "line 6"),
        ("a = " + "[" * 10**6, "BURNTCAKE_MAX_NESTING"),
    ],
    ids=range(16),
)
def test_a_bad_claims_file_gets_one_message(burntcake, tmp_path, text, words):
    (tmp_path / "c.toml").write_text(text + "\n")
    run = burntcake("regress", tmp_path / "c.toml")
    assert (run.status, run.out) == (2, "")
    assert "c.toml: " in run.err and words in run.err


def survives(read, path, contents):
    """How many of the contents are refused. Any error but InputError fails the test."""
    refused = 0
    for content in contents:
        path.write_bytes(content)
        try:
            read(path)
        except verifier.InputError as error:
            assert path.name in str(error)
            refused += 1
    return refused


def damaged(data, count):
    rng = random.Random(7)
    scraps = [
        b"",
        b"\0",
        b"\xff\xfe",
        b"[",
        b"]",
        b'"',
        b"-",
        b"1e400",
        b"\n",
        b"=",
        b"{",
        b"\\u0000",
        b"\x81",
    ]
    for _ in range(count):
        at = rng.randrange(len(data))
        yield data[:at] + rng.choice(scraps) + data[at + rng.randrange(5) :]


def test_fuzzed_instances(tmp_path):
    document = json.loads((CASES / "instances" / "sperner-multivalued-2.json").read_text())
    document |= {"owners": [1, 2, 1], "agent_labels": [document["labels"]] * 2}
    contents = [text.encode() for text in mutations(document)] + list(damaged(TEXT.encode(), 400))
    assert survives(verifier.degree, tmp_path / "i.json", contents) > 0.8 * len(contents)


def test_fuzzed_claims(tmp_path):
    def run(path):
        return verifier.regress(path, witnesses=tmp_path)

    table = tomllib.loads(CLAIM)["claim"][0] | {"scope": "sampled", "samples": 1, "seed": 1}
    tables = [json.loads(text) for text in mutations(table, ["kuhn:0", "kuhn:-1", "kuhn", ".", "a\0b"])]
    retyped = [
        "[[claim]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in t.items())
        for t in tables
        if type(t) is dict
    ]
    contents = [text.encode() for text in retyped] + list(damaged(CLAIM.encode(), 300))
    assert survives(run, tmp_path / "c.toml", contents) > 0.7 * len(contents)


def test_claims_as_windows_saves_them(tmp_path):
    text = (ROOT / "proofs" / "claims.toml").read_text()
    (tmp_path / "c.toml").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert [c.name for c in read_claims(tmp_path / "c.toml")] == [
        c.name for c in read_claims(ROOT / "proofs/claims.toml")
    ]


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(verifier.InputError, match="no space left"):
        write_whole(tmp_path / "out", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


def test_an_input_is_not_overwritten(burntcake, tmp_path):
    (tmp_path / "i.json").write_text(TEXT)
    assert burntcake("degree", tmp_path / "i.json", "-o", tmp_path / "i.json").status == 2
    assert (tmp_path / "i.json").read_text() == TEXT
