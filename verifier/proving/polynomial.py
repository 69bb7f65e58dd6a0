"""The normal form of a statement's degrees, as a SymPy expression."""

import sympy

from verifier.errors import InputError
from verifier.labeling.normal_form import on_single_choices
from verifier.limits import enforce
from verifier.proving.problem import Problem
from verifier.proving.symbolic import goal_of, simple_claims


def mean_polynomial(problem: Problem) -> sympy.Expr:
    """The mean of the left side of the statement's first claim, in 0/1 variables.

    x_v_l is 1 when vertex v, the first of its class, has the label l; e_v when it has the empty pieces.
    """
    name = problem.statement.id
    if fault := problem.unmet_by_all() if problem.statement.labeled else "it is not about labelings":
        raise InputError(f"{name} has no polynomial here: {fault}")
    claim, every = next(simple_claims(problem.judge.claims[0]))
    goal = goal_of(claim, problem.domain, every)
    if isinstance(goal, str):
        raise InputError(f"{name} has no polynomial here: {goal}")
    slots = problem.domain.slots
    form = on_single_choices(problem.judge.polynomial(goal.relation.left.parts, slots), slots)
    enforce("terms", 500 * len(form.terms), f"showing {len(form.terms):,} terms costs 500 each", "use fewer")

    def symbol(slot: int, choice: int) -> sympy.Symbol:
        vertex, labels = slots[slot].vertices[0], slots[slot].choices[choice][0]
        return sympy.Symbol(f"e_{vertex}" if len(labels) > 1 else f"x_{vertex}_{labels[0]}")

    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(c, form.denominator), *(symbol(*variable) for variable in monomial))
            for monomial, c in form.terms.items()
        )
    )
