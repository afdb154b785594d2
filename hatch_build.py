"""Build hook: the wheel takes its dependencies from requirements.txt, so they are listed once."""

from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface


def _names(section: str) -> list[str]:
    return [line for line in section.splitlines() if line.strip() and not line.startswith("#")]


class RequirementsHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        text = Path(self.root, "requirements.txt").read_text(encoding="utf-8")
        runtime, marker, tests = text.partition("# Tests")
        metadata["dependencies"] = _names(runtime)
        metadata["optional-dependencies"] = {"test": _names(marker + tests), **self.config["extras"]}
