"""Check the counts in a user's file, as docs/verify.md describes.

    bytes ─ text or sheet ─ one form ─ terms ─ comparison ─ verdict

`reader` gets as far as the terms, and knows no count. So a wrong count cannot change how a file is
read. The right counts are used only afterwards: by `comparison`, and by `advice` to explain a
failure. `files` puts the steps together.
"""
