"""Check the counts in a user's file. The rest of sdpoly uses only the three names below.

    files ─ containers ─┬─ exact ─┬─ comparison ─ diagnosis ─ verdicts
                        └─ free ──┘

Each reader returns the file's `terms.Contents`. docs/verify.md says what each of them promises.
"""

from sdpoly.verify.files import check_file
from sdpoly.verify.options import INPUT_FORMATS, FileOptions

__all__ = ["INPUT_FORMATS", "FileOptions", "check_file"]
