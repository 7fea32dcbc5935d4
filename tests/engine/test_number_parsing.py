import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.language import LANGUAGES, speaking
from engine.number_parsing import evidence_of, exact_text, parse_number
from engine.numbers import COUNT, SHARE, TWO_DECIMALS


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5),
        ("1.5", 1.5),
        (",5", 0.5),
        ("0,123", 0.123),
        ("0.123", 0.123),
        ("1234.567", 1234.567),
        ("1 234", 1234),
        ("1\xa0234,567", 1234.567),
        ("10\u202f572\u202f721", 10_572_721),
        ("1.234.567", 1_234_567),
        ("1,234,567", 1_234_567),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("−3", -3),
        ("+3", 3),
        ("(1 200)", -1200),
        (" 1 234,50 € ", 1234.5),
        ("-€1,234.50", -1234.5),
        ("€ -2", -2),
        ("1,234E-05", 1.234e-5),
    ],
)
def test_unambiguous_numbers_read_the_same_in_both_languages(language, text, value):
    with speaking(language):
        assert parse_number(text, TWO_DECIMALS) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        ",",
        "x",
        "nan",
        "inf",
        "1e999",
        "1,2,3",
        "12 34",
        "1.23.456",
        "1 234.567,8",
        "--1",
        "(-1)",
        "5%",
        "1_0",
        "=1+1",
        "1/2",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text, TWO_DECIMALS)


@pytest.mark.parametrize("text", ["1,5", "1.5%", "1,5 %"])
def test_a_percent_cell_holds_a_fraction(text):
    assert parse_number(text, SHARE) == 0.015


def test_money_is_not_a_percentage():
    with pytest.raises(InputError, match="money"):
        parse_number("5 €", SHARE)


@pytest.mark.parametrize(
    ("language", "text", "shown_as", "whole", "block", "value"),
    [
        ("en", "1.234", TWO_DECIMALS, False, [], 1.234),
        ("en", "1,234", TWO_DECIMALS, False, [], 1234),
        ("pt", "1,234", TWO_DECIMALS, False, [], 1.234),
        ("pt", "1.234", COUNT, True, [], 1234),
        ("pt", "1,234", COUNT, True, [], 1234),
        ("pt", "1.234", TWO_DECIMALS, False, ["2.5"], 1.234),
        ("pt", "1.234", TWO_DECIMALS, False, ["2,5"], 1234),
        ("pt", "1,234", COUNT, False, ["1,000,000"], 1234),
        ("en", "1,234", TWO_DECIMALS, False, ["12 345"], 1.234),
        ("pt", "1.234", TWO_DECIMALS, False, [], None),
        ("pt", "1,234", COUNT, False, ["12"], None),
        ("pt", "2,000", COUNT, True, [], None),
        ("en", "1,234", SHARE, False, [], None),
        ("en", "1,234", TWO_DECIMALS, False, ["1,5", "1.5"], None),
    ],
)
def test_an_ambiguous_number_is_settled_or_refused(language, text, shown_as, whole, block, value):
    def parse():
        with speaking(language):
            return parse_number(text, shown_as, whole=whole, evidence=evidence_of([text, *block]))

    if value is None:
        with pytest.raises(InputError, match=r"two ways|duas formas"):
            parse()
    else:
        assert parse() == value


def test_a_whole_number_has_no_fraction():
    with pytest.raises(InputError, match="whole"):
        parse_number("2,5", COUNT, whole=True)


@given(
    st.floats(allow_nan=False, allow_infinity=False) | st.integers(-99_999, 99_999).map(lambda n: n / 1000),
    st.sampled_from([COUNT, SHARE, TWO_DECIMALS]),
    st.sampled_from(LANGUAGES),
    st.sampled_from(LANGUAGES),
)
def test_exact_text_reads_back_exactly_in_any_language(value, shown_as, writer, reader):
    with speaking(writer):
        text = exact_text(value, shown_as)
    with speaking(reader):
        assert parse_number(text, shown_as) == value
