"""What Guarantees says of a certificate that it could not find."""

from wli.scenario.presets import PRESETS


def test_a_search_that_found_nothing_gives_no_upper_bound(open_page):
    app = open_page(
        "Guarantees", PRESETS["Failure: every second sample"].scenario, guarantee="Certificate: this instance"
    )
    assert app.info[0].value.endswith("at least 1.0000, and the search found none.")
