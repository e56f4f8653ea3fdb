"""Run `iow` from a checkout: `python cli.py --help`."""

from warehouse.commands import main

if __name__ == "__main__":
    main()
