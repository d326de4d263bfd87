"""The error for a name that ``ledchain`` does not have, in an import statement too."""

import dis
import inspect

from .._portable import names


def unknown_name(name: str) -> Exception:
    error = names.unknown_name(name)
    # "from ledchain import x" replaces an AttributeError's text, and keeps an ImportError's.
    caller = inspect.stack(0)[2].frame
    is_import = dis.opname[caller.f_code.co_code[caller.f_lasti]] == "IMPORT_FROM"
    return ImportError(str(error), name="ledchain") if is_import else error
