// Linear regression on predictors measured with known normal error:
//   x ~ normal(x_mean, x_sd),  w ~ normal(x, error_sd),  y ~ normal(intercept + x * slopes, sigma).
// The true x is integrated out. The priors are weak for standardised w and y.
data {
  int<lower=1> n;
  int<lower=1> p;
  matrix[n, p] w;
  vector[n] y;
  vector<lower=0>[p] error_sd;
}
parameters {
  real intercept;
  vector[p] slopes;
  real<lower=0> sigma;
  vector[p] x_mean;
  vector<lower=0>[p] x_sd;
}
model {
  vector[p] w_variance = square(x_sd) + square(error_sd);
  // Given w, x has mean x_mean + reliability * (w - x_mean) and variance reliability * error_sd^2.
  vector[p] reliability = square(x_sd) ./ w_variance;
  real y_variance = square(sigma) + dot_product(square(slopes), reliability .* square(error_sd));

  intercept ~ normal(0, 5);
  slopes ~ normal(0, 5);
  sigma ~ normal(0, 2);
  x_mean ~ normal(0, 5);
  x_sd ~ normal(0, 2);

  for (j in 1:p) {
    col(w, j) ~ normal(x_mean[j], sqrt(w_variance[j]));
  }
  y ~ normal_id_glm(w, intercept + dot_product(slopes, (1 - reliability) .* x_mean),
                    slopes .* reliability, sqrt(y_variance));
}
