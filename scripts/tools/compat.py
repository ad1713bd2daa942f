"""Reports how many shaders of a folder render, and how many agree with reference pictures.

Each is rendered at 160x90 and 2 frames a second, and frame 3 is kept. It agrees with REFS/NAME.png if the means of
their 10x10 blocks differ by at most 4 of 255 on average. Any other flags, such as --media DIR, go to starfx render.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tools.measure import FFMPEG, render

WIDTH, HEIGHT, BLOCK = 160, 90, 10
AGREEMENT = 4
EXTENSIONS = {".json", ".glsl", ".frag", ".fs"}


@dataclass
class Outcome:
    shader: Path
    error: str = ""
    crashed: bool = False
    has_reference: bool = False
    difference: float = 0

    def agrees(self) -> bool:
        return not self.error and self.difference <= AGREEMENT


def shaders_in(folder: Path) -> list[Path]:
    """Every shader in the folder and its subfolders, sorted by path."""
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() in EXTENSIONS)


def has_sine_hash(shader: Path) -> bool:
    """A sine that is hashed, or scaled by hundreds, or taken of a huge angle: it depends on how a driver rounds."""
    code = re.sub(r"//.*", "", shader.read_text(errors="replace").replace("\\n", "\n").replace("\\/", "/"))
    sine, large = r"\b(sin|cos|tan)\s*\(", r"(?<![.\w])([1-9]\d{2,}|\d\.?\d*e\+?[3-9])"
    hashed = rf"(fract|floatBitsTo\w+)\s*\([\s(]*([\w.]+\s*\*\s*)?{sine}"
    scaled = rf"(fract|mod)\s*\([^;]*({sine}[^;]*{large}|{large}[^;]*{sine})"
    huge_angle = rf"{sine}[^;]*(?<![.\w])[1-9]\d{{3,}}"
    return bool(re.search(f"{hashed}|{scaled}|{huge_angle}", code))


def block_means(picture: Path) -> list[float]:
    command = [*FFMPEG, "-i", f"file:{picture}", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]
    levels = subprocess.run(command, capture_output=True, check=True).stdout
    if len(levels) != 3 * WIDTH * HEIGHT:
        sys.exit(f"{picture} is not {WIDTH}x{HEIGHT}")
    corners = [y * WIDTH + x for y in range(0, HEIGHT, BLOCK) for x in range(0, WIDTH, BLOCK)]
    starts = [3 * corner + channel for corner in corners for channel in range(3)]
    rows = range(0, 3 * WIDTH * BLOCK, 3 * WIDTH)
    return [sum(sum(levels[start + row:start + row + 3 * BLOCK:3]) for row in rows) / BLOCK**2 for start in starts]


def try_shader(shader: Path, out: Path, references: Path | None, flags: list[str]) -> Outcome:
    picture = out / f"{shader.stem}.png"
    reference = references / picture.name if references else None
    outcome = Outcome(shader, has_reference=bool(reference and reference.exists()))
    settings = ["--size", f"{WIDTH}x{HEIGHT}", "--fps", "2", "--frames", "3", "-o", str(picture), *flags]
    try:
        result = subprocess.run(render(shader, *settings), capture_output=True, timeout=60)
        if b"use it with --post" in result.stderr:
            as_filter = render("light-shafts", "--post", shader, *settings)
            result = subprocess.run(as_filter, capture_output=True, timeout=60)
    except subprocess.TimeoutExpired:
        outcome.error = "no picture after 60 s"
        return outcome
    if result.returncode != 0:
        outcome.error = result.stderr.decode(errors="replace").split("\n")[0] or f"exit code {result.returncode}"
        outcome.crashed = result.returncode not in (2, 3) or "crashed" in outcome.error
    elif reference and outcome.has_reference:
        pairs = list(zip(block_means(picture), block_means(reference)))
        outcome.difference = sum(abs(ours - theirs) for ours, theirs in pairs) / len(pairs)
    return outcome


def print_share(what: str, passed: list[bool]) -> None:
    if passed:
        print(f"{what}: {sum(passed)} of {len(passed)} ({100 * sum(passed) / len(passed):.1f} %)")


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/compat", description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--refs", type=Path, help="the folder of reference pictures")
    parser.add_argument("--out", type=Path, help="keep the pictures in this folder")
    arguments, flags = parser.parse_known_args()
    shaders = shaders_in(arguments.folder)
    if not shaders or (arguments.refs and not arguments.refs.is_dir()):
        parser.error(f"no folder {arguments.refs}" if shaders else f"no shaders in {arguments.folder}")

    outcomes = []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        out = arguments.out or Path(scratch)
        for outcome in pool.map(lambda shader: try_shader(shader, out, arguments.refs, flags), shaders):
            outcomes.append(outcome)
            if not outcome.agrees():
                remark = " (sine hash)" if has_sine_hash(outcome.shader) else ""
                reason = outcome.error or f"differs by {outcome.difference:.1f}{remark}"
                print(f"{outcome.shader.name}\t{reason}", flush=True)

    referenced = [outcome for outcome in outcomes if outcome.has_reference]
    print_share("render", [not outcome.error for outcome in outcomes])
    print_share("render, of those with a reference", [not outcome.error for outcome in referenced])
    print_share("agree", [outcome.agrees() for outcome in referenced])
    hashless = [outcome for outcome in referenced if not has_sine_hash(outcome.shader)]
    print_share("agree, of those with no sine hash", [outcome.agrees() for outcome in hashless])
    crashes = sum(outcome.crashed for outcome in outcomes)
    print(f"crashes: {crashes}")
    return int(crashes > 0)


if __name__ == "__main__":
    sys.exit(main())
