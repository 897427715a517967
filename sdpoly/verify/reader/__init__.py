"""Turn a file and the options into terms, by the file's form alone, or refuse it.

`containers` finds the text, `lines` clears it of comments and rules, and `forms` passes it to the
reader of its form: `tables`, `logs`, `lists`, `series`, `documents` or `oeis`. Nothing here imports
code that counts.
"""
