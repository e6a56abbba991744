"""What the metrics are called in figures and reports, and which of them are losses."""

import pandas as pd

# Lower is better, and a ratio between two methods makes sense.
LOSSES = {
    "mse_true_x": "MSE at the true X",
    "curve_mse": "MSE of the curve",
    "effect_mse": "MSE of the effect",
    "mse_integrated": "MSE at the measured X",
    "mse": "MSE, measured X taken as exact",
    "ise": "Integrated squared error",
    "crps": "CRPS of f",
    "sigma_crps": "CRPS of σ",
    "x_rmse": "RMSE of X",
    "log_loss": "Log loss",
    "brier": "Brier score",
    "probability_rmse": "RMSE of the probability",
}
TITLES = LOSSES | {
    "coverage": "Coverage of 95% intervals",
    "band_width": "Width of 95% intervals",
    "y_coverage": "Coverage of a new y",
    "y_coverage_low": "Coverage of a new y, lowest third of X",
    "y_coverage_high": "Coverage of a new y, highest third of X",
    "effect_bias": "Bias of the effect, as a share of it",
    "effect_width": "Width of the effect's 95% interval",
    "effect_coverage": "Coverage of the effect",
    "effect_excludes_zero": "Share of intervals that exclude no effect",
    "sigma_mean": "Posterior mean of σ",
    "sigma_autocorrelation": "Lag-1 autocorrelation of σ",
    "roughness": "Roughness of the fitted curve",
    "error_roughness": "Roughness of the curve's error",
    "x_rmse_scaled": "RMSE of X over the error sd",
    "x_rmse_measured": "RMSE of the measured X",
    "x_rmse_measured_scaled": "RMSE of the measured X over the error sd",
    "divergences": "Divergent transitions",
    "r_hat": "Largest R-hat",
    "f_r_hat_worst": "Largest R-hat of f",
    "f_r_hat_median": "Median R-hat of f",
    "warned": "Share of fits that warned",
    "sampled_x": "Share of fits that sampled X",
}


def title(metric: str) -> str:
    return TITLES.get(metric, metric)


def fill_integrated(table: pd.DataFrame) -> pd.DataFrame:
    """A method that ignores the error has one forecast, so its `mse_integrated` is its `mse`."""
    integrating = table.loc[table["metric"] == "mse_integrated", "method"].unique()
    if not len(integrating):
        return table
    plain = table[(table["metric"] == "mse") & ~table["method"].isin(integrating)]
    return pd.concat([table, plain.assign(metric="mse_integrated")], ignore_index=True)
