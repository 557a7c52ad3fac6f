import math

import numpy as np
import pytest
from scipy import optimize, stats

from lib.analysis.performance import Fitting, Performance
from lib.reduction.uncertainty import Source, error, limit, pooled
from tests.support import curve_sheet, reduce

EXACT = "inputs.flow = { exact = true }\n"


def performance(pairs, rig="", model="automatic"):
    reduction = reduce(curve_sheet(pairs), rig)
    return Performance(reduction.curves[0], reduction.gum, Fitting(model))


def scattered(seed, head, flows):
    noise = np.random.default_rng(seed)
    return [(f"{flow:.3f}", f"{head(flow) + noise.normal(0, 0.2):.3f}") for flow in flows]


@pytest.mark.parametrize("method", ["lab", "gum"])
@pytest.mark.parametrize("first", [0, 1.2], ids=["read", "extrapolated"])
def test_the_shut_off_head_of_a_drooping_pump_is_covered(first, method):
    covered = 0
    for seed in range(60):
        pairs = scattered(seed, lambda q: 20 + 0.8 * q - 1.1 * q * q, np.linspace(first, 4, 8))
        head, _ = performance(pairs, f'uncertainty = "{method}"').shut_off()
        covered += abs(head.n - 20) <= limit(head)
    assert covered >= stats.binom.ppf(0.01, 60, 0.95)


def test_scatter_that_the_readings_own_errors_explain_adds_nothing():
    pairs = scattered(0, lambda q: 20 - q * q, range(5))
    head, _ = performance(pairs, EXACT + 'inputs.head = { resolution = "2 m" }').shut_off()
    assert limit(head) == pytest.approx(1)


def test_one_wide_error_bar_does_not_excuse_the_scatter_of_the_others():
    rows = [(0, 20.4, 20.4), (1, 18.5, 18.5), (2, 16.5, 16.5), (3, 10.5, 10.5), (3.5, 8.3, 8.3)]
    sheet = "Q (L/s),H 1 (m),H 2 (m)\n" + "".join(f"{q},{a},{b}\n" for q, a, b in rows)
    head, _ = Performance(reduce(sheet + "4,3.9,4.2\n", EXACT).curves[0]).shut_off()
    assert limit(head) > 0.8


def test_an_extrapolated_limit_spans_the_other_models_even_where_one_was_chosen():
    flows, heads = np.array([2, 2.5, 3, 3.5, 4]), np.array([16.1, 13.6, 11.1, 7.7, 4.1])
    pairs = [(f"{q:.4f}", f"{h:.4f}") for q, h in zip(flows, heads, strict=True)]
    head, _ = performance(pairs, model="parabola").shut_off()
    (a, *_), covariance = optimize.curve_fit(lambda q, a, b, c: a + b * q + c * q * q, flows, heads)
    reach = stats.t.ppf(0.975, 2) * math.sqrt(covariance[0, 0])
    assert head.n == pytest.approx(np.polyfit(flows**2, heads, 1)[1])
    assert limit(head) > 0.8 * (abs(a - head.n) + reach)


def test_two_small_samples_are_pooled_as_welch_has_it():
    t = stats.t.ppf(0.975, 3)
    gap = sum(t * error(Source("fit", "residuals", gum=False, freedom=3)) for _ in range(2))
    assert limit(pooled(gap)) == pytest.approx(stats.t.ppf(0.975, 6) * math.sqrt(2))
