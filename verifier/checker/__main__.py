"""Exit status 0: every certificate is accepted. 1: one is rejected. 2: one could not be checked."""

import argparse
import signal
import sys

from . import MAX_WORK, Rejected, Unchecked, check_file


def main() -> int:
    parser = argparse.ArgumentParser(prog="checker", description="Check burntcake certificates.")
    parser.add_argument("certificates", nargs="+", metavar="CERT")
    parser.add_argument("--max-work", type=int, default=MAX_WORK, metavar="STEPS")
    arguments = parser.parse_args()
    status = 0
    for path in arguments.certificates:
        try:
            line = f"accepted {path}: {check_file(path, arguments.max_work)}"
        except Rejected as fault:
            line = f"REJECTED {path}: {fault}"
            status = max(status, 2 if isinstance(fault, Unchecked) else 1)
        print(line.encode("unicode_escape").decode(), flush=True)  # no name can forge a line
    return status


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):  # a closed pipe ends it quietly, with a status that is no verdict
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main())
