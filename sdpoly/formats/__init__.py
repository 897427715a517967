"""Everything that is written for, or read from, a person or another program."""

FORMAT_VERSION = 1  # of the JSON documents
