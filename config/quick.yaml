# The paper's study, cut to its first few replicates.
name: quick
replicates: 4
scenarios: [indicator, sin, combo, step, friedman_0.05, friedman_0.1, friedman_0.15, friedman_0.2]
methods: [mebart, bart, rf, blr, blrme]
illustrations: true
claims: true
runtime: {sizes: [100, 200], repeats: 1}
