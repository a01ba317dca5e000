import pytest

import skybid


@skybid.scheme("double_auction")
def idle(market):
    return []


SCENARIO = {
    "model": "double_auction",
    "trials": 50,
    "claim": [{"text": "Mine wins", "above": "tim"}, {"text": "Mine is feasible", "property": "feasibility"}],
    "uncertain": {"uavs": [5, 10]},
}


def test_claims_are_about_the_users_scheme(tmp_path):
    found = skybid.claims(SCENARIO, schemes=[idle], robustness=2)
    assert list(found.summary.verdict) == ["fails", "holds"]
    assert list(found.summary.share_holding) == [0, 1]
    found.save(tmp_path)
    assert (tmp_path / "claims.csv").read_text().startswith("claim,source,stated,measured")
    assert "Mine wins" in (tmp_path / "report.html").read_text()


def test_a_models_name_gives_its_papers_claims():
    found = skybid.claims("double_auction", trials=40)
    assert found.summary.set_index("claim").verdict["SBDA is truthful"] == "fails"
    assert found.summary.share_holding.isna().all()


def test_bad_robustness_is_a_value_error():
    with pytest.raises(ValueError, match="robustness"):
        skybid.claims(SCENARIO, robustness=-1)


def test_a_claims_words_stay_as_they_were_written():
    claims = [{"text": "-3 is a floor", "source": "3.10", "at_least": -3}, {"text": "'=1", "within": [-3, 30]}]
    summary = skybid.claims({"model": "double_auction", "claim": claims}, trials=9).summary
    assert summary.claim.tolist() == ["-3 is a floor", "'=1"]
    assert summary.source[0] == "3.10" and summary.source.isna()[1]
    assert summary.stated[1] == "-3 to 30"
