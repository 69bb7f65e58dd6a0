"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

Json = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
CertificateFile = Annotated[
    Path | None, Option("-o", "--output", metavar="CERT", help="Write the certificate here.")
]
MaxWork = Annotated[
    int, Option(min=1, metavar="STEPS", help="The most work for the checker, in steps of about 1 µs.")
]
