"""Puts the jar and its launcher into the wheel and the source archive."""

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleJar(BuildHookInterface):  # type: ignore[type-arg]
    """Builds the jar in a checkout. A source archive has it already, and needs no Maven."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        launcher = checkout / "submit.sh"
        if (Path(self.root) / "src/qsdp/qsdp.jar").is_file():
            return
        if not launcher.is_file():
            raise RuntimeError(
                f"{checkout} is not a checkout of qsdp, so there is no jar to build."
            )
        # The launcher builds the jar if it is missing or stale.
        built = subprocess.run(
            ["bash", launcher, "--version"], stdout=subprocess.PIPE, text=True, check=False
        )
        if built.returncode != 0:
            raise RuntimeError("The jar was not built. That needs Java 17 and Maven.")
        if built.stdout.split() != ["qsdp", self.metadata.version]:
            raise RuntimeError(f"The jar is {built.stdout.strip()}, not {self.metadata.version}.")
        package = "src/qsdp" if self.target_name == "sdist" else "qsdp"
        for file in (checkout / "job/target/qsdp.jar", launcher):
            build_data["force_include"][str(file)] = f"{package}/{file.name}"
