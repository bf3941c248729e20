import pytest
from django.utils import translation

from warrants.presets import all_presets
from warrants.rules.terms import Terms

PRESETS = all_presets()


def test_there_is_a_preset_for_each_form_of_terms():
    assert list(PRESETS) == [
        "discount-floor-and-cap",
        "fixed-all-dividends",
        "fixed-large-dividends",
        "premium-expert-review",
        "premium-net-strike",
    ]


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
class TestEveryPreset:
    def test_is_described_in_both_languages(self, preset):
        assert "Follows the published terms" in preset.description
        english_title = preset.title
        with translation.override("sv"):
            assert "Följer de publicerade villkoren" in preset.description
            assert preset.title != english_title

    def test_survives_json(self, preset):
        assert Terms.parse(preset.terms.model_dump(mode="json")) == preset.terms

    def test_names_the_clauses_that_all_terms_have(self, preset):
        common = ("strike_fixing", "bonus_issue", "split", "rights_issue", "offer", "dividend", "rounding")
        assert all(map(preset.terms.clauses.of, common))
