from hypothesis import given
from hypothesis import strategies as st

from demospin_gui.widgets.charts.ticks import exact_format, ticks_around, widened
from engine.numbers import COUNT, GROWTH, SHARE

figures = st.floats(-1e10, 1e10)


@given(figures, figures, st.integers(2, 9), st.sampled_from([COUNT, GROWTH]))
def test_ticks_enclose_any_range_with_labels_that_differ(one, other, most, style):
    low, high = widened(min(one, other), max(one, other), style)
    ticks = ticks_around(low, high, most)
    slack = (high - low) * 1e-6
    assert ticks[0] - slack <= low < high <= ticks[-1] + slack
    assert 2 <= len({exact_format(ticks, style).text(tick) for tick in ticks}) == len(ticks) <= most + 1


def test_ticks_have_only_the_decimals_that_they_need():
    ticks = ticks_around(0.21, 0.39, 4)
    assert [exact_format(ticks, SHARE).text(tick) for tick in ticks] == ["20%", "25%", "30%", "35%", "40%"]
