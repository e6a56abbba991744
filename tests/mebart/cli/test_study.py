"""The command's own refusals. Whole runs are in tests/workflow."""

import os
from types import SimpleNamespace

import pytest

from mebart.cli import main, study


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["qiuck"], "'qiuck' is neither a file nor one of"),
        (["quick", "--replay", "sin"], "SCENARIO REPLICATE METHOD"),
    ],
)
def test_wrong_arguments_are_named(arguments, message, capsys):
    assert main(["study", *arguments]) == 1
    assert message in capsys.readouterr().err


def test_the_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setattr(study, "find_spec", lambda name: None)
    assert main(["study", "quick"]) == 1
    assert "mebart[study]" in capsys.readouterr().err


def test_further_flags_go_to_snakemake_untouched(monkeypatch):
    commands = []
    monkeypatch.setattr(os, "execve", lambda _, command, __: commands.append(command))
    flags = ["--cores", "2", "--config", "name=a b", "--help"]
    main(["study", "quick", *flags])
    assert commands[0][-len(flags) :] == flags
    assert commands[0][commands[0].index("--configfile") + 1].endswith("config/quick.yaml")


def test_windows_is_sent_to_wsl(monkeypatch, capsys):
    monkeypatch.setattr(study, "sys", SimpleNamespace(platform="win32"))
    assert main(["study", "quick"]) == 1
    assert "use WSL" in capsys.readouterr().err


def test_init_writes_a_study_and_never_writes_over_one(tmp_path, capsys):
    folder = tmp_path / "my étude"
    assert main(["study", "--init", str(folder)]) == 0
    assert f"cd '{folder}' && mebart study study.yaml" in capsys.readouterr().out
    (folder / "my_method.py").unlink()
    (folder / "study.yaml").write_text("mine")
    assert main(["study", "--init", str(folder)]) == 1
    assert "nothing was written" in capsys.readouterr().err
    assert (folder / "study.yaml").read_text() == "mine"
    assert not (folder / "my_method.py").exists()


@pytest.mark.parametrize("arguments", [[], ["--init", "folder", "quick"]])
def test_either_a_config_or_a_folder_is_needed(arguments, capsys):
    with pytest.raises(SystemExit):
        main(["study", *arguments])
    assert "either CONFIG or --init FOLDER" in capsys.readouterr().err
