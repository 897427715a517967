"""The command line. Each command has a file of its own, and this one turns errors into
exit codes.
"""

import errno
import os
import sys
from contextlib import suppress
from importlib import import_module
from itertools import takewhile

import click

from sdpoly import __version__
from sdpoly.errors import InputError, SdpolyError

COMMANDS = ("coeffs", "term", "models", "gf", "series", "asymptotics", "verify", "show", "plot")


class _LazyGroup(click.Group):
    """The group of commands. It imports one only when it is named, and advises if none is."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if (name := cmd_name.lower()) not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"sdpoly.cli.{name}"), name)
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
            raise InputError(_advice(args))
        command = self.get_command(ctx, args[0]) if args else None
        if command and not ctx.resilient_parsing:
            _warn_of_repeats(command, args[1:])
        return super().parse_args(ctx, args)


def _warn_of_repeats(command: click.Command, arguments: list[str]) -> None:
    """Warn of each option that is given different values, since click keeps only the last."""
    options = [x for x in command.params if isinstance(x, click.Option) and not x.is_flag]
    names = {flag: option.opts[-1] for option in options for flag in option.opts}
    values: dict[str, list[str]] = {}
    words = iter(arguments)
    for word in takewhile(lambda word: word != "--", words):
        # The value may be joined to its flag, as in --model=cheesy1 and -n5.
        flag, _, value = word.partition("=") if word.startswith("--") else (word[:2], "", word[2:])
        if flag in names:
            values.setdefault(names[flag], []).append(value if word != flag else next(words, ""))
    for name, given in values.items():
        if len(set(given)) > 1:
            _say(
                f"warning: {name} is given more than once; only the last, {given[-1]!r:.60}, counts"
            )


def _advice(words: list[str]) -> str:
    """Say what to type instead of a line that starts with no command."""
    from difflib import get_close_matches

    from sdpoly.runtime.shell import command_line

    first = words[0]
    if first.startswith("-") or first[:1].isdigit():
        command = next((word for word in words if word in COMMANDS), "coeffs")
        line = command_line(["sdpoly", command, *(word for word in words if word != command)])
        return f"a command comes first; type {line!r:.200}, or see 'sdpoly --help'"
    if near := get_close_matches(first.lower(), COMMANDS, 1, 0.5):
        return f"No such command {first!r:.60}; did you mean 'sdpoly {near[0]}'?"
    return f"No such command {first!r:.60}; choose from {', '.join(COMMANDS)}"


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
    _say(f"sdpoly: error: {message}")
    return code


def _say(message: str) -> None:
    with suppress(OSError):
        if sys.stderr:
            print(*message.split(), file=sys.stderr)
