"""Remakes the manual's pictures, and the table of parameters that ends each effect's page."""

import json
import tempfile
from pathlib import Path
from typing import Any

from tools.measure import ROOT, STARFX, output_of, render

IMAGES = ROOT / "docs" / "images"
HEADING = "## Parameters\n"


def contact_sheet(name: str, stills: dict[str, Path], columns: int) -> None:
    tiles = [part for label, still in stills.items() for part in ("-label", label, str(still))]
    look = ["-font", "DejaVu-Sans", "-pointsize", "13", "-fill", "#ccd", "-background", "#0e111a", "-quality", "85"]
    layout = ["-tile", f"{columns}x", "-geometry", f"{1260 // columns}x+4+4"]
    output_of(["montage", *look, *tiles, *layout, str(IMAGES / f"{name}.jpg")])


def parameter_row(parameter: dict[str, Any]) -> str:
    default = parameter["default"]
    if parameter["type"] == "color":
        default = "#" + "".join(f"{round(255 * level):02X}" for level in default)
    elif isinstance(default, list):
        default = ",".join(f"{number:g}" for number in default)
    elif isinstance(default, float):
        default = f"{default:g}"
    values = ", ".join(parameter.get("choices", [])) or parameter["type"]
    if "min" in parameter and parameter["type"] != "color":
        values = f"{parameter['min']:.10g} to {parameter['max']:.10g}"
    shown = "" if parameter["type"] == "code" else f"`{default}`"
    meaning = parameter["help"].replace("|", "\\|") + (" (a rate)" if parameter["rate"] else "")
    return f"| `{parameter['name']}` | {shown} | {values} | {meaning} |\n"


def document(effect: str, scratch: Path) -> Path:
    """Returns a still of the effect's defaults."""
    described = json.loads(output_of([STARFX, "describe", effect, "--json"]))
    page = ROOT / "docs" / "effects" / f"{effect}.md"
    rows = "".join(map(parameter_row, described["parameters"]))
    table = "\n| Name | Default | Values | Meaning |\n|---|---|---|---|\n" + rows
    page.write_text(page.read_text().split(HEADING)[0] + HEADING + table)

    choices = {"default": [effect]} | {preset: ["--preset", preset] for preset in described["presets"]}
    stills = {label: scratch / f"{effect}-{label}.png" for label in choices}
    for label, choice in choices.items():
        output_of(render(*choice, "--size", "720p", "--time", 3.5, "-o", stills[label]))
    contact_sheet(effect, stills, 2 if len(stills) <= 4 else 3)
    return stills["default"]


def main() -> None:
    output_of(render("starfield", "--size", "1280x540", "--time", 2, "--crf", 3, "-o", IMAGES / "hero.jpg"))
    with tempfile.TemporaryDirectory() as scratch:
        effects = [effect["name"] for effect in json.loads(output_of([STARFX, "list", "--json"]))["effects"]]
        contact_sheet("gallery", {effect: document(effect, Path(scratch)) for effect in effects}, 4)


if __name__ == "__main__":
    main()
