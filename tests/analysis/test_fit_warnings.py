import io

from analysis.fit_warnings import count_warnings
from analysis.summary import read_results

WARNINGS = """scenario,replicate,method,warning
s,4,m,"R-hat of x1 is 1.2, above 1.05, after 1,000 draws."
s,4,m,"R-hat of x1 is 1.3, above 1.05, after 2,000 draws."
s,2,m,"R-hat of x1 is 1e+03, above 1.05, after 500 draws."
s,7,m,"R-hat of x2 is 1.2, above 1.05, after 500 draws."
s,9,m,404
"""


def test_only_the_numbers_that_vary_are_folded_and_a_fit_counts_once():
    table = count_warnings(read_results(io.StringIO(WARNINGS)))
    assert table[["warning", "n_warned", "first_replicate"]].to_numpy().tolist() == [
        ["404", 1, 9],
        ["R-hat of x1 is #, above 1.05, after # draws.", 2, 2],
        ["R-hat of x2 is 1.2, above 1.05, after 500 draws.", 1, 7],
    ]
