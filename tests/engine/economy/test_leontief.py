import json

import numpy as np
from numpy.testing import assert_allclose

from engine.economy.leontief import coefficients, leontief_inverse, market_shares, multipliers, with_households


def example(textbook, name):
    content = json.loads((textbook / f"{name}.json").read_text())
    return ({key: np.array(value, float) for key, value in content[part].items()} for part in ("inputs", "outputs"))


def test_miller_and_blair(textbook):
    given, published = example(textbook, "miller_blair_open")
    requirements = coefficients(given["Z"], given["Z"].sum(axis=1) + given["f"])
    inverse = leontief_inverse(requirements)
    assert_allclose(requirements, published["A"])
    assert_allclose(inverse, published["L"], atol=1e-7, rtol=0)
    assert_allclose(inverse @ given["f_new"], published["x_new"], atol=0.05, rtol=0)
    assert_allclose(given["labour_coefficients"] * (inverse @ given["f_new"]).round(1), published["labour_new"])


def test_german_multipliers(textbook):
    given, published = example(textbook, "germany_1995")
    inverse = leontief_inverse(coefficients(given["Z"], given["output"]))
    assert_allclose(np.diag(inverse)[:3], published["L_diagonal_first3"], atol=5e-5, rtol=0)
    for name in ("output", "gva", "employment"):
        computed = multipliers(coefficients(given[name], given["output"]), inverse)
        assert_allclose(computed, published[f"{name}_multipliers"], atol=5e-5, rtol=0)


def test_make_and_use(textbook):
    given, published = example(textbook, "bea_commodity_by_industry")
    make = given["make_industry_by_commodity"]
    output = make.sum(axis=1) + given["scrap_by_industry"]
    use, shares = coefficients(given["use_commodity_by_industry"], output), market_shares(make)
    without_scrap = shares / (make.sum(axis=1) / output)[:, None]
    computed = {"B": use, "D": shares, "W": without_scrap, "BW": use @ without_scrap}
    for name, matrix in (computed | {"total_requirements": leontief_inverse(computed["BW"])}).items():
        assert_allclose(np.diag(matrix), published[f"{name}_diagonal"], atol=5e-4, rtol=0)


def households(groups):
    random = np.random.default_rng(3)
    inverse = leontief_inverse(random.uniform(0, 0.1, (6, 6)))
    return inverse, random.uniform(0, 0.12, (6, groups)), random.uniform(0.05, 0.2, (groups, 6))


def test_closing_to_households_equals_the_loop_of_income_and_spending():
    inverse, spending, wages = households(groups=2)
    demand = np.arange(1.0, 7)[:, None]
    output = np.zeros((6, 1))
    for _ in range(200):
        output = inverse @ (demand + spending @ wages @ output)
    assert_allclose(with_households(inverse @ demand, inverse @ spending, wages), output)


def test_type_two_income_multipliers_are_one_multiple_of_type_one():
    inverse, spending, wages = households(groups=1)
    ratios = multipliers(wages[0], with_households(inverse, inverse @ spending, wages)) / multipliers(wages[0], inverse)
    assert ratios[0] > 1.05
    assert_allclose(ratios, ratios[0])
