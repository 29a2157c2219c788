"""Reading and writing users' files."""

import os
from contextlib import suppress

from .errors import Mistake
from .limits import FILE_SIZE, Limit
from .source import Source, decode


def read_bytes(path: str, limit: Limit) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(limit.most + 1)
    except (OSError, ValueError) as error:
        raise Mistake(f"cannot read '{path}': {_cause(error)}") from None
    limit.check(len(data))
    return data


def read_source(path: str) -> Source:
    return decode(read_bytes(path, FILE_SIZE), path)


def write_whole(path: str, content: str | bytes) -> None:
    """Write the file whole or not at all: a crash leaves what was there before."""
    temporary = None
    try:
        target = os.path.realpath(path)
        if os.path.exists(target) and not os.path.isfile(target):
            raise Mistake(f"cannot write '{path}': it is not a plain file")
        temporary = os.path.join(os.path.dirname(target), f".rw-{os.urandom(6).hex()}.part")
        with open(temporary, "xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            os.chmod(temporary, os.stat(target).st_mode)
        os.replace(temporary, target)
    except (OSError, ValueError) as error:
        raise Mistake(f"cannot write '{path}': {_cause(error)}") from None
    finally:
        if temporary is not None:
            with suppress(OSError):
                os.unlink(temporary)


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
