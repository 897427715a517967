"""Write tables and pictures, for a person or for another program."""

FORMAT_VERSION = 1  # of the JSON documents
