"""The bridge to methods written in R. docs/r.md describes what such a file defines.

This file imports nothing, so that reading an R file for its fingerprint does not depend on the
code that runs it. An `.R` file here is fingerprinted with the `.py` file of its name.
"""
