# An additive model by mgcv with REML, after regression calibration.
library(mgcv)

fit <- function(data, seed, n_knots = 10, n_draws = 1000) {
  calibrate <- calibration(data)
  X <- calibrate(data$X)
  rows <- cbind(as.data.frame(X), y = data$y)
  family <- if (data$binary) binomial() else gaussian()
  additive <- gam(additive_formula(X, n_knots), family, rows, method = "REML")
  draws <- rmvn(n_draws, coef(additive), vcov(additive))
  list(gam = additive, calibrate = calibrate, X = X, draws = draws)
}

predict <- function(model, X) predict(model$gam, as.data.frame(X), type = "response")

predict_noisy <- function(model, X) predict(model, model$calibrate(X))

predict_draws <- function(model, X) {
  basis <- predict(model$gam, as.data.frame(X), type = "lpmatrix")
  model$gam$family$linkinv(model$draws %*% t(basis))
}

x_latent_mean <- function(model) model$X

diagnostics <- function(model) c(degrees_of_freedom = sum(model$gam$edf))

# The function from measured X to the best linear guess of the true X.
calibration <- function(data) {
  error_cov <- data$error_cov
  if (is.null(error_cov)) error_cov <- diag(data$error_sd^2, ncol(data$X))
  root <- chol(cov(data$X))
  whiten <- solve(root)
  error_share <- eigen(t(whiten) %*% error_cov %*% whiten, symmetric = TRUE)
  # An overstated error must not flatten or flip the guess.
  reliability <- pmax(1 - error_share$values, 0.05)
  slopes <- whiten %*% error_share$vectors %*% (reliability * t(error_share$vectors)) %*% root
  centre <- colMeans(data$X)
  function(X) sweep(sweep(X, 2, centre) %*% slopes, 2, centre, "+")
}

# A spline for each column, or a line if it has few values.
additive_formula <- function(X, n_knots) {
  # mgcv allows no more coefficients than rows.
  n_knots <- min(n_knots, (nrow(X) - 1) %/% ncol(X) + 1)
  # Rounding undoes what calibration's arithmetic leaves in an exact column.
  n_values <- apply(round(scale(X), 9), 2, function(x) length(unique(x)))
  columns <- names(as.data.frame(X))
  splines <- sprintf("s(%s, bs = 'cr', k = %d)", columns, n_knots)
  reformulate(ifelse(n_knots >= 3 & n_values >= n_knots, splines, columns), "y")
}
