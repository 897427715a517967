"""Check the program itself. `checks` lists what is checked."""
