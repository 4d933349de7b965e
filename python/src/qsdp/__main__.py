"""``python -m qsdp``."""

from qsdp._command import main

main()
