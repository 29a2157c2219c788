"""`rw --check`: reads a certificate, and reports what the checker says of it."""

import json
import sys

from .errors import Mistake
from .files import read_bytes
from .limits import CERTIFICATE_SIZE
from .output.text import printable
from .runner import Exit
from .runtime import checker
from .runtime.budget import Budget, OutOfBudget
from .settings import default_memory


def check_file(path: str, timeout: float | None, as_json: bool) -> int:
    budget, place = Budget(timeout, max_memory=default_memory()), None
    try:
        statement = checker.check(read_bytes(path, CERTIFICATE_SIZE), budget.check)
    except checker.Rejected as rejection:
        place, reason = rejection.place, rejection.reason
    except Mistake as mistake:
        reason = mistake.message
    except OutOfBudget as stop:
        reason = f"the check {stop.reason}" + "; raise --timeout" * (stop.limit == "timeout")
    except MemoryError:
        reason = "the check ran out of memory"
    else:
        text = "\n".join(statement)
        fields = {"command": "check", "file": path, "status": "ok", "value": True, "statement": text}
        print(json.dumps(fields) if as_json else f"verified: {text}", flush=True)
        return Exit.OK
    if as_json:
        fields = {"command": "check", "file": path, "status": "error", "place": place, "message": reason}
        print(json.dumps(fields), flush=True)
    else:
        print(printable(": ".join(filter(None, ["rejected", path, place, reason]))), file=sys.stderr)
    return Exit.WRONG_INPUT
