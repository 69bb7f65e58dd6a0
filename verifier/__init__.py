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
    from verifier.errors import InputError as InputError
    from verifier.errors import LimitError as LimitError

_EXPORTS = {
    "api.certificate": ("Certificate", "Check", "check"),
    "errors": ("InputError", "LimitError"),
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
