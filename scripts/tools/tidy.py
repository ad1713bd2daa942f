"""Runs clang-tidy over every source file, a folder at a time.

clang-tidy spends most of its time in system headers, so one unit for a folder is several times faster than one for
each file. Two files of a folder therefore cannot use the same name in their unnamed namespaces.
"""

import json
import os
import shlex
import subprocess
import sys
from collections import defaultdict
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


def tidy(folder: Path, commands: dict[Path, str]) -> bool:
    # The static analyser follows included source files only from a file with this name.
    unit = BUILD / "tidy" / folder.relative_to(ROOT) / "UnifiedSource.cpp"
    unit.parent.mkdir(parents=True, exist_ok=True)
    unit.write_text("".join(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n' for file in sorted(commands)))
    flags = dict.fromkeys(flag for command in commands.values() for flag in language_flags(command))
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit), "--", *flags, *ANALYSER]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    """Arguments, such as src/media, choose folders."""
    folders: dict[Path, dict[Path, str]] = defaultdict(dict)
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        file = Path(entry["file"])
        if not file.is_relative_to(BUILD) and str(file.parent.relative_to(ROOT)).startswith(tuple(sys.argv[1:]) or ""):
            folders[file.parent][file] = entry["command"]
    largest_first = sorted(folders, key=lambda folder: -len(folders[folder]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda folder: tidy(folder, folders[folder]), largest_first))
    print(f"clang-tidy: {sum(passed)} of {len(passed)} folders are clean")
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
