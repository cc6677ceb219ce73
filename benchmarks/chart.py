"""Draw docs/speed.svg from build/bench.json, which `make bench` writes."""

import json
from pathlib import Path

from matplotlib import pyplot

ROOT = Path(__file__).parent.parent
COLUMNS = {"Workloads": "library_ratio", "Packages": "trained_ratio"}


def draw() -> None:
    tables = json.loads((ROOT / "build" / "bench.json").read_text())
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "formc"})
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for title, column in COLUMNS.items():
        ratios = sorted(((row[column], name) for name, row in tables.get(title, {}).items()), reverse=True)
        bars = axes.barh([name for _, name in ratios], [ratio - 1 for ratio, _ in ratios], left=1, label=title)
        axes.bar_label(bars, [f" {ratio:.1f}" for ratio, _ in ratios])
    axes.set(xscale="log", xlim=(1, 150), xlabel="FORM's time over formc's, on one core")
    axes.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(ROOT / "docs" / "speed.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    draw()
