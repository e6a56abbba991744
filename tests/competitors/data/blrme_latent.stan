// blrme.stan with the true x left in, as parameters.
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
  matrix[n, p] x;
}
model {
  intercept ~ normal(0, 5);
  slopes ~ normal(0, 5);
  sigma ~ normal(0, 2);
  x_mean ~ normal(0, 5);
  x_sd ~ normal(0, 2);
  for (j in 1:p) {
    col(x, j) ~ normal(x_mean[j], x_sd[j]);
    col(w, j) ~ normal(col(x, j), error_sd[j]);
  }
  y ~ normal(intercept + x * slopes, sigma);
}
