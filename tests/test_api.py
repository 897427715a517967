import ast
import doctest
import pickle
import subprocess
import sys
from inspect import getsource
from pathlib import Path

import pytest

import sdpoly
from sdpoly import engines

# A package or module imports only from those before it.
LAYERS = [
    *("errors", "results", "runtime", "models", "series", "request", "engines", "counting"),
    *("asymptotics", "formats", "verify", "selftest", "api", "cli", "__main__", "__init__"),
]
ENGINES = set(engines.FOLDERS.values())
CONFINED = {
    "click": {"cli"},
    "rich": {"cli", "formats"},
    "mpmath": {"asymptotics"},
    "matplotlib": {"formats"},
}


WITH_EXAMPLES = [
    name
    for name, module in sys.modules.items()
    if name.startswith("sdpoly") and ">>> " in getsource(module)
]


@pytest.mark.parametrize("module", sorted(WITH_EXAMPLES))
def test_the_examples_in_the_docstrings(module):
    failed, tried = doctest.testmod(sys.modules[module])
    assert (failed, tried > 0) == (0, True)


def test_counts_are_plain_ints():
    values = [
        *sdpoly.coefficients(9),
        *sdpoly.triangle(9, model="simplex-multiplex")[9],
        *sdpoly.paper_series("A", 5).values(),
        *sdpoly.random_polyominoes(5)[0][-1],
        sdpoly.term(9, modulus=5),
    ]
    assert {type(value) for value in values} == {int}


@pytest.mark.parametrize(
    "call",
    [
        lambda: sdpoly.coefficients(0),
        lambda: sdpoly.coefficients(2.0),
        lambda: sdpoly.coefficients(10**5000),
        lambda: sdpoly.coefficients(5, weight={"height": 2}),
        lambda: sdpoly.coefficients(5, weight={"contacts": 0.5}),
        lambda: sdpoly.coefficients(5, threads=0),
        lambda: sdpoly.triangle(5, modulus=1),
        lambda: sdpoly.term(5, lattice="triangular"),
        lambda: sdpoly.paper_series("H", 5),
        lambda: sdpoly.growth_constants(weight=-1),
        lambda: sdpoly.growth_constants(weight="half"),
        lambda: sdpoly.ratios(1),
        lambda: sdpoly.polyominoes(5, -1),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(sdpoly.InputError):
        call()


class Foreign:
    """An integer as numpy or Sage has one."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@pytest.mark.parametrize(
    "call",
    [
        lambda z: sdpoly.coefficients(z(9), weight={"width": z(-2)}, modulus=z(1000), threads=z(1)),
        lambda z: sdpoly.triangle(z(9), modulus=z(7)),
        lambda z: sdpoly.term(z(9), duplex=z(1)),
        lambda z: sdpoly.paper_series("DEN", z(9)),
        lambda z: sdpoly.ratios(z(5), z(3), weight=z(0)),
        lambda z: sdpoly.polyominoes(z(6), z(3), duplex=z(1)),
        lambda z: sdpoly.random_polyominoes(z(6), z(3), seed=z(4)),
    ],
)
def test_any_type_of_integer(call):
    assert call(Foreign) == call(int)


@pytest.mark.parametrize("name", ["SdpolyError", "InputError", "LimitError", "CheckError"])
def test_errors_survive_pickling(name):
    error = getattr(sdpoly, name)("a cause")
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), copy.args) == (type(error), str(error), error.args)


def test_imports_run_one_way():
    root = Path(sdpoly.__file__).parent
    for file in root.rglob("*.py"):
        layer = file.relative_to(root).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    top, *rest = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                    assert layer in CONFINED.get(top, LAYERS), file
                    if top == "sdpoly" and rest[0] not in (layer, "__version__"):
                        assert LAYERS.index(rest[0]) < LAYERS.index(layer), file
                    if top == "sdpoly" and file.parent.parent.name == rest[0] == "engines":
                        assert rest[1] in (file.parent.name, "shared"), file


# The modules outside engines/ that use an engine's own mathematics, and which engines those are.
BORROWED = {
    "api.py": {"formula"},  # for the paper's named series
    "cli/commands/series.py": {"formula"},
    "asymptotics/question.py": {"formula"},
    "asymptotics/proof": {"formula"},
    "asymptotics/renewal": {"columns", "multiplex"},
    "selftest": {"formula", "columns", "multiplex", "duplex2", "transfer"},
}


def test_only_the_listed_modules_import_an_engine():
    root, found = Path(sdpoly.__file__).parent, {}
    for file in root.rglob("*.py"):
        name = file.relative_to(root).as_posix()
        owner = next((place for place in BORROWED if name.startswith(place)), name)
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom) and not name.startswith("engines/"):
                for alias in node.names:
                    parts = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                    if parts[:2] == ["sdpoly", "engines"] and set(parts[2:3]) & ENGINES:
                        found.setdefault(owner, set()).add(parts[2])
    assert found == BORROWED


def test_the_library_leaves_the_collector_and_signals_alone():
    program = """if True:
        import gc, signal
        state = lambda: (gc.get_threshold(), gc.get_freeze_count(), gc.isenabled(),
                         [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)])
        before = state()
        import sdpoly
        sdpoly.coefficients(9), sdpoly.growth_constants(3), sdpoly.polyominoes(3)
        assert state() == before
    """
    subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[1], check=True)


def test_no_method_is_chosen_by_its_name_outside_the_list():
    root = Path(sdpoly.__file__).parent
    for file in set(root.rglob("*.py")) - {root / "engines/__init__.py"}:
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
        assert not texts & engines.FOLDERS.keys(), file
