"""The entry point of the `rw` command."""

import gc
import sys


def run() -> int:
    # Imports make no garbage and exit frees everything, so collecting at either only delays a short script.
    gc.disable()
    try:
        from .cli import main
    except KeyboardInterrupt:
        return 130
    gc.freeze()
    gc.enable()
    code = main()
    gc.freeze()
    return code


if __name__ == "__main__":
    sys.exit(run())
