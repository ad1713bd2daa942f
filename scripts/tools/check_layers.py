"""Checks that src/ keeps to the layers in docs/architecture.md."""

import re
import sys
from pathlib import Path

from tools.measure import ROOT

# A folder may include only those after it.
LAYERS = ["cli", "jobs", "import", "egl", "cpu", "render", "effect", "glsl", "compare", "media", "core"]

# The only folders that may include each library.
LIBRARIES = {
    "CLI/": {"cli"},
    "nlohmann/": {"cli", "jobs", "import"},
    "toml++/": {"effect"},
    "glslang/": {"glsl"},
    "spirv": {"glsl", "cpu"},
    "llvm": {"cpu"},
    "EGL/": {"egl"},
    "glad/": {"egl"},
    "libav": {"media"},
    "libsw": {"media"},
}


def layer_of(file: Path) -> str:
    return file.relative_to(ROOT).parts[1]


def is_allowed(layer: str, header: str) -> bool:
    folder = header.split("/")[0]
    if folder in LAYERS:
        return LAYERS.index(folder) >= LAYERS.index(layer)
    return all(layer in users for prefix, users in LIBRARIES.items() if header.startswith(prefix))


def main() -> int:
    faults = [
        f"{file.relative_to(ROOT)}: {layer_of(file)}/ may not include {header}"
        for file in sorted(ROOT.glob("src/*/**/*.*"))
        for header in re.findall(r'^#include [<"](.+)[>"]', file.read_text(), re.MULTILINE)
        if not is_allowed(layer_of(file), header)
    ]
    print("\n".join(faults) or "layers: clean")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
