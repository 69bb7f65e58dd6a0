"""An exact verifier for the mathematics of dividing a cake with burnt parts.

The names in `__all__` are the public interface. Each loads on first use, so that a command imports
only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verifier.api.certificate import Certificate as Certificate
    from verifier.api.certificate import Check as Check
    from verifier.api.certificate import check as check
    from verifier.api.degrees import Degrees as Degrees
    from verifier.api.degrees import Description as Description
    from verifier.api.degrees import degree as degree
    from verifier.api.degrees import describe as describe
    from verifier.api.degrees import triangulate as triangulate
    from verifier.api.divide import Division as Division
    from verifier.api.divide import divide as divide
    from verifier.api.divide import envy as envy
    from verifier.api.export import Export as Export
    from verifier.api.export import export as export
    from verifier.api.plot import Picture as Picture
    from verifier.api.plot import plot as plot
    from verifier.api.regress import Comparison as Comparison
    from verifier.api.regress import regress as regress
    from verifier.api.search import search as search
    from verifier.api.verify import Result as Result
    from verifier.api.verify import list_statements as list_statements
    from verifier.api.verify import polynomial as polynomial
    from verifier.api.verify import verify as verify
    from verifier.errors import InputError as InputError
    from verifier.errors import LimitError as LimitError
    from verifier.errors import Undecided as Undecided
    from verifier.formats.instances import read_instance as read_instance
    from verifier.formats.instances import write_instance as write_instance
    from verifier.formats.user_statements import load_statements as load_statements
    from verifier.geometry.build import barycentric as barycentric
    from verifier.geometry.build import kuhn as kuhn
    from verifier.geometry.build import kuhn_barycentric as kuhn_barycentric
    from verifier.geometry.ownership import Ownership as Ownership
    from verifier.geometry.ownership import find_ownership as find_ownership
    from verifier.geometry.triangulation import Triangulation as Triangulation
    from verifier.geometry.validate import triangulation as triangulation
    from verifier.labeling.consistency import random_labeling as random_labeling
    from verifier.labeling.consistency import reduce_labeling as reduce_labeling
    from verifier.labeling.consistency import reduced_labelings as reduced_labelings
    from verifier.labeling.degrees import bdeg as bdeg
    from verifier.labeling.degrees import ideg as ideg
    from verifier.labeling.instance import Instance as Instance
    from verifier.proving.workers import Workers as Workers

_EXPORTS = {
    "api.regress": ("Comparison", "regress"),
    "api.search": ("search",),
    "formats.user_statements": ("load_statements",),
    "api.degrees": ("Degrees", "Description", "degree", "describe", "triangulate"),
    "api.divide": ("Division", "divide", "envy"),
    "api.export": ("Export", "export"),
    "api.plot": ("Picture", "plot"),
    "api.verify": ("Result", "list_statements", "polynomial", "verify"),
    "formats.instances": ("read_instance", "write_instance"),
    "geometry.build": ("barycentric", "kuhn", "kuhn_barycentric"),
    "geometry.ownership": ("Ownership", "find_ownership"),
    "geometry.triangulation": ("Triangulation",),
    "geometry.validate": ("triangulation",),
    "labeling.consistency": ("random_labeling", "reduce_labeling", "reduced_labelings"),
    "labeling.degrees": ("bdeg", "ideg"),
    "labeling.instance": ("Instance",),
    "proving.workers": ("Workers",),
    "api.certificate": ("Certificate", "Check", "check"),
    "errors": ("InputError", "LimitError", "Undecided"),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}
__all__ = sorted(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'verifier' has no attribute {name!r}")
        return getattr(import_module(f"verifier.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__]
