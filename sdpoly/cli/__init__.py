"""The command line: one file for each command, and here the exit codes."""

import os
import sys
from contextlib import suppress
from importlib import import_module

import click

from sdpoly import __version__
from sdpoly.errors import InputError, SdpolyError

COMMANDS = ("coeffs", "term", "series", "asymptotics", "verify", "show", "plot")


class _LazyGroup(click.Group):
    """Imports a command only when it is named."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"sdpoly.cli.{cmd_name}"), cmd_name)
        return command


@click.group(
    cls=_LazyGroup,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="sdpoly %(version)s")
@click.pass_context
def sdpoly(context: click.Context) -> None:
    """Exact counts of simplex-duplex polyominoes: those whose columns have one or two components,
    with no two-component (duplex) columns side by side.

    \b
    Examples:
      sdpoly coeffs --degree 320
      sdpoly coeffs --degree 12 --by duplex
      sdpoly show --area 8 --duplex 2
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
    except SdpolyError as error:
        return _fail(str(error), 2 if isinstance(error, InputError) else 1)
    except MemoryError:
        return _fail("memory ran out; ask for less, or allow it more", 2)
    except click.Abort:
        return 130
    except OSError as error:
        # Help text goes through sys.stdout, which Python would try to flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return _fail(f"cannot write standard output: {error.strerror}", 1)


def _fail(message: str, code: int) -> int:
    with suppress(OSError):
        if sys.stderr:
            print("sdpoly: error:", *message.split(), file=sys.stderr)
    return code
