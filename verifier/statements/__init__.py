"""The language in which statements are written, the built-in ones and your own.

>>> @statement("last-facet", given=(friendly, consistent))
... def last_facet(L):
...     '''The last facet carries an equal share too.'''
...     return equal(sum_bdeg(L), L.n * sum_bdeg(L, facet=L.n))
>>> last_facet.claims(3)[0].text
'Σ bdeg(ℓ) = 3 · Σ bdeg(ℓ on F_−3)'
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
