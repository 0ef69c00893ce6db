"""The entry point of the `marmam` command."""

import io
import sys

from marmam_ui.cli import serve, version


def main(arguments: list[str] | None = None) -> None:
    """Run the command with these arguments, or else with the process's own."""
    for stream in (sys.stdout, sys.stderr):
        # Windows would write to a file or a pipe in a legacy code page, which has no minus sign.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    arguments = sys.argv[1:] if arguments is None else arguments
    version.show_version(arguments == ["--version"])  # without loading every command
    if arguments[:1] == ["serve"]:  # the server listens a second sooner if the engine is imported afterwards
        serve.commands(arguments[1:], prog_name="marmam serve")
    else:
        from marmam_ui.cli.commands import run

        run(arguments)


if __name__ == "__main__":
    main()
