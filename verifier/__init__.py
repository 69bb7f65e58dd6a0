"""An exact verifier for the mathematics of dividing a cake with burnt parts.

`__init__.pyi` lists the public names. Each loads on first use, so that a command imports only what it needs.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
