import io

import pytest

from analysis.summary import read_results, summarise

SCORES = """scenario,replicate,method,metric,value,status
0.10,0,NA,mse,1,ok
0.10,1,NA,mse,2,ok
0.10,2,NA,mse,6,ok
0.10,3,NA,mse,,failed: why
0.10,0,NA,ise,5,ok
0.10,0,null,mse,,failed: why
"""


def test_a_summary_worked_by_hand():
    summary = summarise(read_results(io.StringIO(SCORES)))
    assert ",".join(summary) == "scenario,method,metric,n_ok,n_failed,mean,mcse,median,q25,q75"
    rows = summary.set_index(["scenario", "method", "metric"])
    assert len(rows) == 3
    assert list(rows.loc["0.10", "NA", "mse"]) == pytest.approx(
        [3, 1, 3, (7 / 3) ** 0.5, 2, 1.5, 4]
    )
    assert rows.loc["0.10", "NA", "ise"]["n_failed"] == 1
    assert list(rows.loc["0.10", "null", "mse"].dropna()) == [0, 1]
