import shutil
from pathlib import Path

import pandas as pd
import pytest


@pytest.mark.parametrize("version", [1, 2])
def test_a_saved_folder_still_predicts_what_it_did(run, version):
    shutil.copytree(Path(__file__).with_name(f"fit_v{version}"), "f")
    assert run("predict f f/new.csv --out p.csv").status == 0
    pd.testing.assert_frame_equal(pd.read_csv("p.csv"), pd.read_csv("f/predictions.csv"))
