"""Define the commands, each in a file of its name, which is imported only when it is run."""
