"""A plug-in's file without the metrics in it, so that adding one beside a method refits nothing."""

import ast
from pathlib import Path


def source_without_metrics(path: Path) -> str:
    """A metric is a plain function of (predictions, data) that nothing else in the file names."""
    source = path.read_bytes()
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):  # which loading will report
        statements = []
    lines = source.splitlines()
    for metric in reversed([each for each in statements if _looks_like_a_metric(each)]):
        before, after = lines[: metric.lineno - 1], lines[metric.end_lineno :]
        assert isinstance(metric, ast.FunctionDef)
        if not any(metric.name.encode() in line for line in (*before, *after)):
            while before and not before[-1].strip():
                before.pop()
            lines = [*before, *after]
    return b"\n".join(lines).strip().decode("latin-1")


def _looks_like_a_metric(statement: ast.stmt) -> bool:
    return (
        isinstance(statement, ast.FunctionDef)
        and not statement.decorator_list
        and [argument.arg for argument in statement.args.args[:2]] == ["predictions", "data"]
    )
