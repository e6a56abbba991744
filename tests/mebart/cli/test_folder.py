import shutil
from pathlib import Path

import pandas as pd


def test_a_version_1_folder_still_predicts_what_it_did(run):
    shutil.copytree(Path(__file__).with_name("fit_v1"), "f")
    assert run("predict f f/new.csv --out p.csv").status == 0
    pd.testing.assert_frame_equal(pd.read_csv("p.csv"), pd.read_csv("f/predictions.csv"))
