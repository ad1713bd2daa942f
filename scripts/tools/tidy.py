"""Runs clang-tidy over every source file, in the units that the build compiles: one for each folder."""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.measure import ROOT

BUILD = ROOT / "build"
# By default the analyser follows each function for so long that it takes most of a CI run.
ANALYSER = ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=15000"]


def language_flags(command: str) -> list[str]:
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std="))]
    return flags + [f"-isystem{path}" for word, path in zip(words, words[1:]) if word == "-isystem"]


def tidy(entry: dict[str, str]) -> bool:
    source = Path(entry["file"])
    files = re.findall(r'#include "(.+)"', source.read_text()) if source.is_relative_to(BUILD) else [source]
    # The static analyser follows included source files only from a file with this name.
    unit = BUILD / "tidy" / Path(files[0]).relative_to(ROOT).with_suffix("") / "UnifiedSource.cpp"
    unit.parent.mkdir(parents=True, exist_ok=True)
    unit.write_text("".join(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n' for file in files))
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit), "--"]
    command += language_flags(entry["command"]) + ANALYSER
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    """Arguments, such as media, choose units by name."""
    entries = [
        entry
        for entry in json.loads((BUILD / "compile_commands.json").read_text())
        if ("/Unity/" in entry["file"] or not Path(entry["file"]).is_relative_to(BUILD))
        and any(name in entry["file"] for name in sys.argv[1:] or [""])
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(tidy, entries))
    print(f"clang-tidy: {sum(passed)} of {len(passed)} units are clean")
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
