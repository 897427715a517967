"""Look over a command line for slips, and say what to type instead."""

from collections.abc import Sequence
from contextlib import suppress

import click

from sdpoly.cli.messages import say
from sdpoly.errors import InputError
from sdpoly.models.rules import is_model
from sdpoly.request import spelling


def for_no_command(words: list[str], commands: Sequence[str]) -> str:
    """Say what to type instead of a line that starts with no command."""
    from difflib import get_close_matches

    from sdpoly.runtime.shell import command_line

    first = words[0]
    if first.startswith("-") or first[:1].isdigit():
        command = next((word for word in words if word in commands), "coeffs")
        line = command_line(["sdpoly", command, *(word for word in words if word != command)])
        line = line if line.isprintable() and len(line) < 200 else f"sdpoly {command} ..."
        quote = '"' if "'" in line else "'"
        return f"a command comes first; see the --help, or type {quote}{line}{quote}"
    if near := get_close_matches(first.lower(), commands, 1, 0.5):
        return f"No such command {first!r:.60}; did you mean 'sdpoly {near[0]}'?"
    return f"No such command {first!r:.60}; choose from {', '.join(commands)}"


def look_over(command: click.Command, arguments: list[str]) -> None:
    """Refuse a model's name that lacks its flag, and warn of an option with several values.

    click keeps only the last value, so the line is parsed by a twin that keeps them all.
    """
    words = [word for word in arguments if not word[:1].isdigit()]
    if len(words) <= 1 and all(word.startswith("--") for word in words):
        return  # numbers and one option make neither slip, and a second parse shows in a short run
    options = [x for x in command.params if isinstance(x, click.Option)]
    twins: list[click.Parameter] = [
        # With is_flag=False, click 8.3 makes the value optional, and takes -1 for another option.
        click.Option([*x.opts, str(x.name)], is_flag=x.is_flag or None, multiple=not x.is_flag)
        for x in options
    ]
    parsed = click.Command(command.name, params=twins).make_context(
        command.name, [*arguments], resilient_parsing=True, ignore_unknown_options=True
    )
    takes_names = any(x.nargs == -1 for x in command.params)
    for word in parsed.args if "model" in parsed.params and not takes_names else ():
        if is_model(spelling(word)):
            raise InputError(f"a model is named by an option; give --model {spelling(word)}")
    for option in (x for x in options if not x.multiple):
        given: Sequence[str] = () if option.is_flag else parsed.params.get(str(option.name)) or ()
        if len(given) > 1 and len({_value(option, text, parsed) for text in given}) > 1:
            last = f"only the last, {given[-1]!r:.60}, counts"
            say(f"warning: {option.opts[-1]} is given more than once; {last}")


def _value(option: click.Option, text: str, context: click.Context) -> object:
    """Return what the option makes of a text, or the text if it is no value of that option."""
    with suppress(InputError, click.UsageError):
        value = option.type.convert(text, option, context)
        value = option.callback(context, option, value) if option.callback else value
        return spelling(text) if option.name == "model" else value
    return text
