"""A plug-in's file without the metrics in it, so that adding one beside a method refits nothing."""

import ast
import symtable
from collections.abc import Iterator
from pathlib import Path


def source_without_metrics(path: Path) -> str:
    """A metric is a plain function of (predictions, data) that no code in the file refers to."""
    source = path.read_bytes()
    try:
        module = ast.parse(source)
        used = {*_globals_used(symtable.symtable(ast.unparse(module), path.name, "exec"))}
    except (SyntaxError, ValueError):  # which loading will report
        module, used = ast.parse(""), set()
    # A function can also be looked up by its name.
    used |= {str(node.value) for node in ast.walk(module) if isinstance(node, ast.Constant)}
    lines = source.splitlines()
    for metric in reversed([each for each in module.body if _looks_like_a_metric(each)]):
        before, after = lines[: metric.lineno - 1], lines[metric.end_lineno :]
        assert isinstance(metric, ast.FunctionDef)
        if metric.name not in used:
            while before and not before[-1].strip():
                before.pop()
            lines = [*before, *after]
    return b"\n".join(lines).strip().decode("latin-1")


def _globals_used(scope: symtable.SymbolTable) -> Iterator[str]:
    for symbol in scope.get_symbols():
        if symbol.is_referenced() and symbol.is_global():
            yield symbol.get_name()
    for inner in scope.get_children():
        yield from _globals_used(inner)


def _looks_like_a_metric(statement: ast.stmt) -> bool:
    return (
        isinstance(statement, ast.FunctionDef)
        and not statement.decorator_list
        and [argument.arg for argument in statement.args.args[:2]] == ["predictions", "data"]
    )
