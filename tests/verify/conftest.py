from pathlib import Path

import pytest


@pytest.fixture
def verify(cli):
    def call(content, options=""):
        Path("terms").write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli(f"verify terms {options}")

    return call
