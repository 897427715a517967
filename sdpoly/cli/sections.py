"""Lay out a command's --help in sections, with what is counted first and the machine last."""

import click

COUNTED = "What is counted"  # which has every option that is not listed here
SECTIONS = {
    "What a file must hold": ("--strict", "--allow-gaps"),
    "How it is written": (
        *("--input-format", "--column", "--format", "--output"),
        *("--no-header", "--grid", "--offset"),
    ),
    "How it is run": ("--method", "--threads", "--memory", "--time", "--quiet", "--help"),
}


class Command(click.Command):
    """A command whose help lists its options in sections."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        heading_of = {flag: heading for heading, flags in SECTIONS.items() for flag in flags}
        rows: dict[str, list[tuple[str, str]]] = {heading: [] for heading in (COUNTED, *SECTIONS)}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                flag = max(option.opts, key=len)
                rows[heading_of.get(flag, COUNTED)].append(row)
        for heading, section in rows.items():
            if section:
                with formatter.section(heading):
                    formatter.write_dl(section)
