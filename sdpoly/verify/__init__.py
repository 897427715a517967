"""`verify`: the program against the paper and itself, and a file against the program."""
