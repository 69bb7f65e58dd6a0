"""fairpy's agents and pandas' data frames, through stand-ins that have the attributes of the real ones."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

import verifier
from verifier.cakes.objects import cake_of_object
from verifier.cakes.reading import read_object
from verifier.cakes.tables.flags import Flags


def of_fairpy(kind, **attributes):
    return type(kind, (SimpleNamespace,), {"__module__": "fairpy.cake.valuations"})(**attributes)


def agent(kind, **attributes):
    return of_fairpy("Agent", name=lambda: "Anonymous", valuation=of_fairpy(kind, **attributes), duplicity=1)


VALUES = np.array([11, 22, 33, 44])
CONSTANT = agent("PiecewiseConstantValuation", values=VALUES)
LINEAR = agent(
    "PiecewiseLinearValuation", values=VALUES, piece_poly=[np.poly1d([m, 1]) for m in (1, 0, 3, -2)]
)


@pytest.mark.parametrize(
    ("entry", "end", "interval", "worth"),
    [
        (CONSTANT, 4, ("3/2", "13/4"), 55),
        (LINEAR, 4, ("1", "13/4"), "1059/16"),
        (LINEAR.valuation, 4, ("0", "1/2"), "43/8"),
        (agent("PiecewiseConstantValuation1Segment", values=VALUES), 1, ("0", "3/8"), "1/5"),
        (
            agent(
                "PiecewiseConstantValuationNormalized",
                values=np.array([0.1, 0.2]) / 0.3,
                total_value_cache=0.3,
            ),
            1,
            ("0", "1/2"),
            "1/3",
        ),
        (agent("PiecewiseUniformValuation", desired_regions=[(1, 3), (2, 4), (6, 9)]), 9, ("0", "7"), 5),
    ],
)
def test_each_class_of_fairpy(entry, end, interval, worth):
    cake = cake_of_object([entry]).cake
    assert (cake.start, cake.end) == (0, end)
    assert cake.valuations[0].value(*map(Fraction, interval)) == Fraction(worth)


def test_slopes_count_in_an_audit():
    rising = agent("PiecewiseLinearValuation", values=np.array([2]), piece_poly=[np.poly1d([4, 0])])
    assert verifier.envy({"A": rising, "B": [1]}, ["1/2"], ["A", "B"]).max_envy == 1


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (agent("PiecewiseCubicValuation", values=VALUES), "PiecewiseCubicValuation is not a kind"),
        (of_fairpy("AdditiveAgent", valuation=CONSTANT.valuation), "AdditiveAgent is not a kind"),
        (of_fairpy("Agent", valuation=CONSTANT.valuation, duplicity=2), "stands for 2 agents"),
        (agent("PiecewiseLinearValuation", values=VALUES), "this version"),
        (agent("PiecewiseConstantValuation1Segment", values=[1, -1]), "add up to 0"),
        (
            agent("PiecewiseConstantValuation", values=[1], eval=lambda a, b: b * b - a * a),
            "values the cake up to",
        ),
        (
            SimpleNamespace(valuation=SimpleNamespace(values=[1], eval=lambda a, b: 7)),
            "values the cake up to",
        ),
    ],
)
def test_an_agent_that_is_not_understood_is_refused(entry, cause):
    with pytest.raises(verifier.InputError, match=cause):
        verifier.divide([entry])


class Frame:
    def __init__(self, data, index=None):
        self.columns, self.items = list(data), data.items
        self.index = index or range(len(next(iter(data.values()))))


TENTHS = np.array([0.1, 1], np.float32)


@pytest.mark.parametrize(
    "frame",
    [
        Frame({"Mon": TENTHS, "Tue": [3, 5]}, ["Ann", "Ben"]),
        Frame({"Ann": [0.1, 3], "Ben": [1, 5]}, ["Mon", "Tue"]),
        Frame({"Ann": [0.1, 3], "Ben": [1, 5]}),
        Frame({"name": ["Ann", "Ben"], 0: TENTHS, 1: [3, 5]}, [7, 2]),
        Frame({"agent": ["Ann", "Ben"] * 2, "slice": [1, 1, 2, 2], "value": [0.1, 1, 3, 5]}),
        Frame(
            {"agent": ["Ann", "Ben"] * 2, "start": [0, 0, 1, 1], "end": [1, 1, 2, 2], "value": [0.1, 1, 3, 5]}
        ),
    ],
)
def test_data_frames(frame):
    division = verifier.envy(frame, [1], ["Ann", "Ben"])
    assert (division.cake, division.doubts) == (cake_of_object({"Ann": [0.1, 3], "Ben": [1, 5]}).cake, ())


def test_an_unclear_data_frame():
    frame = Frame({0: [3, 1], 1: [4, 5]})
    with pytest.raises(verifier.InputError, match="agents-in"):
        read_object(frame)
    assert read_object(frame, None, Flags(agents_in="rows")).cake == cake_of_object([[3, 4], [1, 5]]).cake
    with pytest.raises(verifier.InputError, match="row 2, column 'Tue': the cell is empty"):
        read_object(Frame({"Mon": [1, 2], "Tue": [3, float("nan")]}, ["Ann", "Ben"]))
