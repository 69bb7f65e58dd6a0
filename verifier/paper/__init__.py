"""What "Fairly Dividing a Cake after Some Parts Were Burnt in the Oven" says, in the language of claims."""

from verifier.paper import beyond, section3, section4, section6
from verifier.statements.definition import Statement

STATEMENTS = {
    value.id: value
    for section in (section3, section4, section6, beyond)
    for value in vars(section).values()
    if isinstance(value, Statement)
}
BUILT_IN = STATEMENTS
