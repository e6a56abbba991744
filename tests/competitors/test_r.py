"""The bridge to R. Starting R is what costs time, so most tests share one file."""

import gc
import warnings

import numpy as np
import pytest

from competitors import Training
from competitors.r.installation import RError
from competitors.r.method import RMethod
from competitors.r.reading import uses_of
from competitors.r.session import RWarning
from tests.workflow.r import needs_r

X = np.random.default_rng(0).normal(size=(12, 1))
DATA = Training(X, 1 + 2 * X[:, 0], np.array([0.1]))
# Its members run whatever code a test gives as a param.
PUPPET = """\ufeffrm(list = ls())
source("aidé/near.R")
run <- function(code, frame) eval(parse(text = code), frame)
count <- 0
cache <- new.env()
tick <- local({ n <- 0; function() n <<- n + 1 })
made <- (function(unset, lazy = stop("never needed")) function() 1)()
predict.mine <- function(object, newdata) 1 + 2 * newdata
prepare <- function() prepared <<- runif(1)
fit <- function(data, seed, fits = "NULL", predicts = "model", noisy = "NULL", ...) {
  code <<- list(predicts = predicts, noisy = noisy)
  given <- list(...)
  run(fits, environment())
}
predict <- function(model, X) run(code$predicts, environment())
predict_noisy <- function(model, X) run(code$noisy, environment())
predict_draws <- predict_new_y <- function(model, X) model
x_latent_mean <- diagnostics <- function(model) model
"""


@pytest.fixture(scope="module")
def puppet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("r") / "l'été à $HOME"
    (folder / "aidé").mkdir(parents=True)
    (folder / "aidé" / "near.R").write_text('source("far.R")\n')
    (folder / "aidé" / "far.R").write_text('far <- 7\nbreaks <- function() stop("cassé")\n')
    (folder / "puppet.R").write_text(PUPPET, newline="\r\n")

    def fitted(fits="NULL", data=DATA, seed=1, **params):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("LC_ALL", "C")
            method = RMethod(folder / "puppet.R", {"fits": fits, **params}, list)
        method.fit(data, seed)
        return method

    return fitted


def method_of(folder, code, **params):
    (folder / "mine.R").write_text(code)
    return RMethod(folder / "mine.R", params, list)


@needs_r
def test_numbers_travel_bit_for_bit_and_matrices_keep_their_layout(puppet):
    numbers = np.array([[0.1, 1 / 3, 5e-324], [np.pi, -1e308, np.nextafter(1, 2)]])
    data = Training(numbers, np.zeros(2), np.zeros(3))
    assert puppet("data$X", data).x_latent_mean.tobytes() == numbers.tobytes()
    assert puppet("data$X[2, ]", data).predict(numbers.T).tolist() == numbers[1].tolist()


@needs_r
def test_params_and_data_arrive_as_plain_r_values(puppet):
    text = "\"); stop('é𝛔') # \\\n"
    params = {"text": text, "d": None, "deep": {"a": [1, 2.5], "b": [True, "x"], "c": [[1], []]}}
    kind = {"name": "Validated", "sd": np.float64(2)}
    data = Training(X, DATA.y > 0, DATA.error_sd, binary=True, kind=kind, X_extra=X[:, 0] * np.nan)
    checks = """stopifnot(
      identical(given[-1], list(d = NULL, deep = list(
        a = c(1, 2.5), b = list(TRUE, "x"), c = list(1L, list())), large = 2^40)),
      identical(dim(data$X), c(12L, 1L)), is.double(data$y), is.null(dim(data$y)),
      isTRUE(data$binary), is.null(data$error_cov), identical(data$X_extra[1], NA_real_),
      identical(data$kind, list(name = "Validated", sd = 2)), identical(seed, 1L), far == 7
    ); utf8ToInt(given$text)"""
    method = puppet(checks, data, **params, large=2**40)
    assert method.predict(X).tolist() == list(map(ord, text))


@needs_r
@pytest.mark.parametrize(
    "code", ["matrix(1:2)", "t(1:2)", "array(1:2)", "c(a = 1, b = 2)", "data.frame(f = 1:2)"]
)
def test_a_prediction_can_have_any_of_rs_shapes_for_a_vector(puppet, code):
    assert puppet(code).predict(X[:2]).tolist() == [1, 2]


@needs_r
def test_a_dropped_dimension_is_put_back(puppet):
    method = puppet("c(low = 1, high = 2)")
    assert method.predict_draws(X[:1]).tolist() == method.x_latent_mean.tolist() == [[1], [2]]
    assert method.predict_new_y(X[:1]).tolist() == method.predict_draws(X[:2]).tolist() == [[1, 2]]
    assert method.diagnostics == {"low": 1, "high": 2}
    assert np.isnan(puppet("NA").predict(X[:1])).all()
    assert (puppet().x_latent_mean, puppet().diagnostics) == (None, {})


@needs_r
def test_what_is_not_numbers_is_refused(puppet):
    for code, what in (("factor(3:4)", "factor"), ("NULL", "NULL"), ("list(fit = 1)", "list")):
        with pytest.raises(RError, match=f"`predict` must return numbers, not {what}"):
            puppet(code).predict(X)
    with pytest.raises(RError, match="each with a name"):
        _ = puppet("1:2").diagnostics


@needs_r
@pytest.mark.parametrize(
    ("model", "predicts", "noisy"),
    [
        ("{}", "predict(model, newdata = data.frame(x = X[, 1]))", "predict(model, X)"),
        ("{}", "predict(model, data.frame(x = X[, 1]))", "predict(model, data.frame(x = X[, 1]))"),
        ("structure({}, class = 'mine')", "predict(model, X)", "predict(model, newdata = X)"),
        ("list({})", "predict(model[[1]], list(x = X[, 1]))", "predict(model = model, X = X)"),
    ],
)
def test_predict_means_the_files_own_or_rs_generic_as_the_arguments_suggest(
    puppet, model, predicts, noisy
):
    line = "lm(y ~ x, list(x = data$X[, 1], y = data$y))"
    method = puppet(model.format(line), predicts=predicts, noisy=noisy)
    assert method.predict(X) == pytest.approx(DATA.y)
    assert method.predict_noisy(X) == pytest.approx(DATA.y)


@needs_r
def test_a_predict_that_could_only_call_itself_says_so(puppet):
    with pytest.raises(RError, match="no applicable method for 'predict'"):
        puppet("list()", predicts="predict(model, X)").predict(X)


@needs_r
def test_a_fit_does_not_depend_on_those_before_it(puppet):
    meddle = """
      seen <- c(count, length(cache), tick(), exists("added"), getOption("digits"), runif(1))
      count <<- 1; cache$a <- 1; added <<- 1; options(digits = 3); RNGkind("Wichmann-Hill")
      seen"""
    first, second, other = (puppet(meddle, seed=seed).predict(X).tolist() for seed in (1, 1, 2))
    assert first == second == pytest.approx([0, 0, 1, 0, 7, 0.2655087])  # set.seed(1); runif(1)
    assert other[-1] != first[-1]


@needs_r
def test_instances_keep_their_own_models_and_globals_until_they_are_collected(puppet):
    methods = [puppet(f"count <<- {i}; {i}", predicts="model + count") for i in range(3)]
    assert [method.predict(X).item() for method in methods] == [0, 2, 4]

    watched = "e <- new.env(); reg.finalizer(e, function(e) Sys.setenv(FREED = 1)); e"
    method = puppet(watched)
    is_freed = "gc(); Sys.getenv('FREED') == 1"
    assert not puppet(is_freed).predict(X)
    del method
    gc.collect()
    assert puppet(is_freed).predict(X)


@needs_r
def test_an_error_has_rs_message_and_traceback_and_a_warning_is_raised_again(puppet):
    with pytest.warns(RWarning, match="prudence"), pytest.raises(RError, match=r"^cassé") as caught:
        puppet("warning('prudence'); breaks()")
    calls = caught.value.__notes__[0].splitlines()[1:]
    assert calls[0].startswith("  fit(data = data, seed = seed")
    assert calls[-1] == '  stop("cassé") at far.R:2'
    with warnings.catch_warnings(action="error"):
        puppet("suppressWarnings(warning('quiet')); try(stop('caught'), silent = TRUE)")
    with pytest.raises(RError, match=r"recursion|stack"):
        puppet("options(expressions = 200); (function() sys.function()())()")


@needs_r
@pytest.mark.parametrize(
    ("code", "message"),
    [("quit(status = 3)", "R quit with status 3"), ("tools::pskill(Sys.getpid(), 11)", "R died")],
)
def test_after_r_has_ended_the_next_fit_gets_a_new_one_prepared_alike(puppet, code, message):
    before = puppet("c(Sys.getpid(), prepared)").predict(X)
    assert puppet("Sys.getpid()").predict(X) == before[0]
    with pytest.raises(RError, match=message):
        puppet(code)
    after = puppet("c(Sys.getpid(), prepared)").predict(X)
    assert (after == before).tolist() == [False, True]


@needs_r
def test_a_bare_file_has_no_optional_member_and_its_output_goes_to_the_log(
    tmp_path, monkeypatch, capfd
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".Rprofile").write_text("cat('hello'); shift <- 10; prepare <- function() 1\n")
    (tmp_path / ".RData").write_text("not a workspace")
    code = """
      diagnostics <- TRUE
      fit <- function(d, size) {
        print("out"); message("err"); sink(tempfile()); closeAllConnections()
        shift + runif(size)
      }
      predict <- function(model, X) model"""
    method = method_of(tmp_path, code, size=1)
    method.fit(DATA, seed=1)
    assert method.predict(X) == pytest.approx([10.2655087])
    for name in ("prepare", "predict_noisy", "predict_draws", "sigma_draws", "diagnostics"):
        assert not hasattr(method, name)
    assert tuple(capfd.readouterr()) == ('hello[1] "out"\n', "err\n")
    with pytest.raises(RError, match="takes no param `siz`; its params are size"):
        method_of(tmp_path, code, siz=1)
    with pytest.raises(RError, match="no default for `size`"):
        method_of(tmp_path, code)


@needs_r
@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("fit <- function(data) 1\n)", r"mine\.R:2:1: unexpected '\)'"),
        ("fit <- function(data) 1", "mine.R defines no function `predict`"),
        ("library(absent)", r'install\.packages\("absent"\)'),
        ("predict <- fit <- function(...) absent::f()", r'install\.packages\("absent"\)'),
    ],
)
def test_a_wrong_file_is_refused_by_the_constructor(tmp_path, code, message):
    with pytest.raises(RError, match=message):
        method_of(tmp_path, code)


def test_packages_and_files_are_read_from_code_but_not_from_comments_or_text(tmp_path):
    (tmp_path / "near.R").write_text("source('mine.R'); d:::f(); suppressMessages(library(e.f))")
    (tmp_path / "unused.R").write_text("")
    (tmp_path / "mine.R").write_text("""
      library(a); require('b', quietly = TRUE)  # library(no); source("unused.R"), isn't run
      cat("# no::f() \\" library(no)"); source("near.R")
      library(no, character.only = TRUE); loadNamespace(no); my.library(no)
      if (requireNamespace("maybe")) maybe::f() else if (!require(perhaps)) stop()
    """)
    uses = uses_of(tmp_path / "mine.R")
    assert [file.name for file in uses.files] == ["mine.R", "near.R"]
    assert uses.packages == {"a", "b", "d", "e.f", "maybe", "perhaps"}
    assert uses.optional == {"maybe", "perhaps"}
