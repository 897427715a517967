"""Run the command that is named, which has a file of its own, and turn errors into exit codes."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from sdpoly import __version__
from sdpoly.cli import advice
from sdpoly.cli.messages import say
from sdpoly.errors import InputError, SdpolyError

COMMANDS = (
    *("coeffs", "term", "models", "gf", "series", "asymptotics"),
    *("show", "plot", "verify", "selftest"),
)


class _LazyGroup(click.Group):
    """The group of commands. It imports one only when it is named, and advises if none is."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if (name := cmd_name.lower()) not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"sdpoly.cli.commands.{name}"), name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0].lower() == "help":
            args = [*(word for word in args[1:2] if word.lower() != "help"), "--help"]
        if args and args[0].lower() in ("version", "-v"):
            args = ["--version"]
        if {"--perimeter", "--half-perimeter"} & {word.partition("=")[0] for word in args}:
            raise InputError("to count by perimeter, type 'sdpoly coeffs --size half-perimeter'")
        own = (*COMMANDS, "-h", "--help", "--version", "--")
        if args and args[0].lower() not in own and not ctx.resilient_parsing:
            raise InputError(advice.for_no_command(args, COMMANDS))
        command = self.get_command(ctx, args[0]) if args else None
        if command and not ctx.resilient_parsing:
            advice.look_over(command, args[1:])
        return super().parse_args(ctx, args)

    def make_context(self, *args: Any, **named: Any) -> click.Context:
        with _without_eof():
            return super().make_context(*args, **named)

    def invoke(self, ctx: click.Context) -> Any:
        with _without_eof():
            return super().invoke(ctx)


@contextmanager
def _without_eof() -> Iterator[None]:
    """Give an EOFError its own message, since click would take it for the user's Ctrl-D."""
    try:
        yield
    except EOFError as error:
        advice = "delete the folders __pycache__, or install sdpoly again"
        raise SdpolyError(f"a file of the program is cut short ({error}); {advice}") from None


@click.group(
    cls=_LazyGroup,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="sdpoly %(version)s")
@click.pass_context
def sdpoly(context: click.Context) -> None:
    """Count simplex-duplex polyominoes, and their relatives, exactly.

    A component is an unbroken stack of cells in one column. In a simplex-duplex polyomino each
    column has one component or two, and no two of those with two (the duplex ones) are neighbours.

    The formula is from S. Feretic, "The area generating function for simplex-duplex polyominoes",
    arXiv:0910.4794.

    \b
    Examples:
      sdpoly coeffs --degree 320
      sdpoly coeffs 12 --by duplex
      sdpoly models
      sdpoly show 8 --duplex 2
      sdpoly help coeffs
    """
    if context.invoked_subcommand is None:
        click.echo(context.get_help(), err=True)
        context.exit(2)


def run(arguments: list[str]) -> int:
    """Run a command, and return its exit code. Every failure is one line on standard error."""
    try:
        return int(sdpoly.main(arguments, "sdpoly", standalone_mode=False) or 0)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "sdpoly"
        return _fail(f"{error.format_message().rstrip('.')} (see '{command} --help')", 2)
    except InputError as error:
        return _fail(error.with_flags(), 2)
    except SdpolyError as error:
        return _fail(str(error), 1)
    except MemoryError:
        return _fail("memory ran out; ask for less, or allow it more", 2)
    except click.Abort:
        return 130
    except OSError as error:
        # Help text goes through sys.stdout, which Python would try to flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # the reader closed the pipe
            return 1
        return _fail(f"cannot write standard output: {error.strerror}", 1)


def _fail(message: str, code: int) -> int:
    say(" ".join(["sdpoly: error:", *message.split()]))
    return code
