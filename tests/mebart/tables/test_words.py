import pytest

from mebart.tables._words import rounded


@pytest.mark.parametrize(
    ("value", "scale", "text"),
    [
        (123456.0, None, "123,000"),
        (0.012345, None, "0.0123"),
        (1000.26, 5, "1,000.26"),
        (0, 0, "0.00"),
    ],
)
def test_rounding_keeps_the_digits_that_matter(value, scale, text):
    assert rounded(value, scale) == text
