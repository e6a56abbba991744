"""The table and the figures of the two case studies."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from analysis.style import FIXED_COLOURS, PAGE_WIDTH, share_legend
from mebart import MEBARTRegressor
from mebart.plots import plot_curve
from mebart.support import plot_text

INPUTS = {"mse": "exact", "mse_integrated": "noisy"}

# The paper's table of 5-fold MSE ± standard error. It takes the measured X as exact.
PRINTED = pd.DataFrame(
    [
        ("engraftment", "rf", 25.16, 2.13),
        ("engraftment", "bart", 19.12, 2.66),
        ("engraftment", "mebart", 19.46, 2.85),
        ("bmi", "rf", 75.46, 3.78),
        ("bmi", "bart", 60.99, 3.49),
        ("bmi", "mebart", 59.99, 3.17),
    ],
    columns=["case", "method", "paper_mse", "paper_se"],
).assign(inputs="exact")


def tabulate(folds: pd.DataFrame) -> pd.DataFrame:
    """`excess` is the MSE less that of predicting the mean, fold by fold, so its error is small."""
    folds = folds[folds["metric"].isin(INPUTS)].rename(columns={"scenario": "case"})
    fold = ["case", "replicate"]
    of_mean = folds[folds["method"] == "mean"].set_index(fold)["value"].rename("of_mean")
    folds = folds.join(of_mean, on=fold).assign(
        inputs=lambda rows: rows["metric"].map(INPUTS),
        excess=lambda rows: rows["value"] - rows["of_mean"],
    )
    table = folds.groupby(["case", "method", "inputs"], sort=False).agg(
        mse=("value", "mean"),
        se=("value", "sem"),
        excess=("excess", "mean"),
        excess_se=("excess", "sem"),
    )
    return table.reset_index().merge(PRINTED, how="left")


def plot_case(
    models: Mapping[str, MEBARTRegressor],
    labels: Mapping[str, str],
    rows: pd.DataFrame,
    axis_labels: tuple[str, str],
    show_points: bool,
) -> Figure:
    figure = Figure((PAGE_WIDTH, 2.9), layout="constrained")
    axes = figure.subplots(1, len(models), sharey=True)
    X, y = rows[["x"]].to_numpy(), rows["y"] if show_points else None
    for ax, (name, model) in zip(axes, models.items(), strict=True):
        plot_curve(model, X, y, color=FIXED_COLOURS[name], ax=ax)
        for line in ax.lines:
            line.set_markersize(3)  # or the points hide the bands
        ax.set(title=labels[name], xlabel=plot_text(axis_labels[0]), ylabel="")
    axes[0].set_ylabel(plot_text(axis_labels[1]))
    share_legend(figure, axes[0], neutral=True)
    return figure
