"""`python -m camgen`."""

from camgen.cli.commands import main

main(prog_name="camgen")
