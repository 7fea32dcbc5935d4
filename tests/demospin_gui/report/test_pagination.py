from hypothesis import given
from hypothesis import strategies as st

from demospin_gui.report.pagination import Strip, paginate

ROOM = 1000


@given(st.lists(st.tuples(st.integers(10, 300), st.booleans(), st.booleans()), min_size=1, max_size=40))
def test_strips_keep_their_order_their_page_and_their_headings(parts):
    strips = []
    for height, headed, elastic in parts:
        strips += [Strip(20, None, gap=10, keep_with_next=True)] * headed + [Strip(height, None, 5, elastic=elastic)]
    pages = paginate(strips, ROOM)
    assert [placed.strip for page in pages for placed in page] == strips
    for page in pages:
        assert page[-1].bottom <= ROOM + 1e-6
        assert not page[-1].strip.keep_with_next
        assert all(page[at].top >= page[at - 1].bottom for at in range(1, len(page)))


def test_a_table_longer_than_a_page_repeats_its_heading():
    heading = Strip(30, None, keep_with_next=True)
    pages = paginate([heading, *[Strip(100, None, keep_with_next=True, heading=heading)] * 25], ROOM)
    assert [page[0].strip for page in pages] == [heading] * 3


def test_charts_shrink_a_little_to_save_a_nearly_empty_page():
    assert len(paginate([Strip(500, None, elastic=True), Strip(490, None), Strip(20, None)], ROOM)) == 1
