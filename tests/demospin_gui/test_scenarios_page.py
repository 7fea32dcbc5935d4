import pytest
from PySide6.QtCore import QPoint

from engine import Event, Rule, Target
from engine.language import say
from tests.driver import curve, texts


def look(sheet, row, column):
    return sheet.view.model().entry(row, column).look


def test_cells_show_what_is_inherited_and_what_follows_an_override(editor):
    editor.find_area("douro")
    levers = editor.tab("levers")
    assert levers.area.currentText() == "Douro"
    assert (levers.sheet.text_at(2, 2), look(levers.sheet, 2, 2)) == ("+0.80%", "inherited")
    assert texts(levers.sheet, 6)[:2] == ["    › Douro · Tertiary sector", "+1.00%"]
    editor.enter(levers.sheet, 2, 2, "3")
    assert editor.workspace.lead.rules[-1] == Rule(
        lever="investment", value=0.03, first_year=2031, last_year=2035, area="PT11D"
    )
    editor.cell(levers.sheet, 2, 2)
    assert look(levers.sheet, 2, 2) == "edited"
    assert "From 2036, +0.80% (inherited from All regions) applies." in levers.explanation.text()
    editor.choose(levers.area, "All regions")
    assert texts(levers.sheet, 3)[:3] == ["    › Douro", "+0.80%", "+3.00%"]
    editor.cell(levers.sheet, 3, 2)
    editor.press("Del")
    assert levers.sheet.text_at(3, 0) == "Public demand"


def test_a_paste_with_one_bad_cell_changes_nothing(editor):
    sheet = editor.tab("levers").sheet
    editor.paste(sheet, 0, 1, "2\t900\n3\t3\n")
    assert "International exports, 2031–35" in sheet.message.text()
    assert (sheet.text_at(0, 1), editor.document.undo_stack.count()) == ("+1.50%", 0)


def test_new_describe_and_delete(user):
    page = user.page("scenarios")
    with user.answering("Nova fábrica"):
        user.click(page.new_button)
    assert (user.workspace.lead.id, user.workspace.lead.rules) == ("nova-fabrica", ())
    page.description.setFocus()
    user.type("A plant opens.")
    user.press("Tab")
    assert user.workspace.lead.description == "A plant opens."
    user.click(page.delete_button)
    assert "nova-fabrica" not in user.window.content.scenario_picker.entries
    user.press("Ctrl+Z")
    assert page.description.toPlainText() == "A plant opens."


def test_a_name_in_use_is_refused(editor):
    def try_taken_name(dialog):
        editor._answer(dialog, "No migration")
        assert "already in use" in dialog.problem.text()
        dialog.reject()

    with editor.answering(try_taken_name):
        editor.click(editor.page("scenarios").rename_button)
    assert say(editor.workspace.lead.name) == "Moderate growth"


def test_options_and_a_target_that_cannot_be_reached(editor):
    editor.find_area("beira baixa")
    options = editor.tab("options")
    editor.choose(options.choices["until"], "2060")
    editor.choose(options.choices["mode"], "Demography-driven")
    preview = editor.page("scenarios").preview
    population = curve(preview.chart, "Moderate growth")
    assert (len(population), population[-1]) == (8, pytest.approx(population[0]))
    targets = editor.tab("targets")
    assert texts(targets.sheet, 0)[1:4] == ["Beira Baixa", "2060", "100.0"]
    editor.enter(targets.sheet, 0, 3, "1")
    assert "cannot be reached in Beira Baixa" in editor.window.content.problem.text()
    assert preview.chart.chart is None
    editor.press("Ctrl+Z")
    assert editor.window.content.problem.isHidden()


def test_targets_and_events_are_pasted_as_rows(user):
    targets = user.tab("targets")
    user.paste(
        targets.sheet, 0, 0, "total fertility rate\tAlgarve\t2040\t1,9\nNational net migration\t\t2040\t50 000\n"
    )
    assert user.workspace.lead.targets == (
        Target(kind="fertility", area="PT150", year=2040, value=1.9),
        Target(kind="national_net_migration", year=2040, value=50_000),
    )
    user.enter(targets.sheet, 0, 2, "2020")
    assert "not after the base year" in targets.sheet.message.text()
    user.cell(targets.sheet, 1, 2)
    user.click(targets.remove_button)
    assert len(user.workspace.lead.targets) == 1

    events = user.tab("events")
    user.paste(events.sheet, 0, 0, "Douro\t300\tjobs\tMotor vehicles\t2029\t\tFábrica\n")
    plant = Event(name="Fábrica", area="PT11D", kind="jobs", amount=300, industry="D29", year=2029)
    assert user.workspace.lead.events == (plant,)


def test_a_new_target_starts_from_what_the_scenario_gives(editor):
    targets, chart = editor.tab("targets"), editor.page("scenarios").preview.chart
    before = curve(chart, "Moderate growth")
    for _ in range(2):
        editor.click(targets.add_button)
    assert [target.year for target in editor.workspace.lead.targets] == [2055, 2050]
    assert curve(chart, "Moderate growth") == pytest.approx(before, rel=0.005)
    editor.press("Ctrl+Z")
    assert editor.window.statusBar().currentMessage() == "Undone: Add: Targets"


def test_a_rule_for_any_years_splits_the_grid(editor):
    rules = editor.tab("rules")
    editor.click(rules.add_button)
    editor.paste(rules.sheet, 7, 3, "2027\t2028\t-2%")
    sheet = editor.tab("levers").sheet
    assert [own.text for own in sheet.view.model().grid.headings[1:4]] == ["2026", "2027–28", "2029–30"]
    assert texts(sheet, 0)[1:4] == ["+1.50%", "-2.00%", "+1.50%"]


def test_groups_can_be_made_and_those_in_use_stay(editor, portugal):
    groups = editor.tab("groups")
    with editor.answering("Minho"):
        editor.click(groups.add_button)
    for row in (0, 1):
        box = groups.members.visualItemRect(groups.members.item(row))
        editor.click(groups.members.viewport(), QPoint(box.left() + 9, box.center().y()))
    editor.find_area("minho")
    assert curve(editor.page("overview").population, "Moderate growth")[0] == portugal.baseline.population[:2].sum()
    editor.cell(editor.tab("groups").sheet, 0, 0)
    with editor.answering("OK") as seen:
        editor.click(groups.remove_button)
    assert "“Investment in the interior” has assumptions for “Interior”" in seen[0]


def test_differences_between_two_scenarios_are_marked(editor):
    compare = editor.tab("compare")
    editor.choose(compare.other, "More births")
    rows = compare.sheet.view.model().grid.rows
    marked = [[entry.text for entry in row] for row in rows if row[0].look == "marked"]
    assert marked == [["Target: Total fertility rate", "–", "1.70 in 2045"]]


def test_what_the_mode_does_not_use_is_said_until_it_is_used(user):
    page, targets = user.page("scenarios"), user.tab("targets")
    assert not page.warning.isVisible()
    user.paste(targets.sheet, 0, 0, "Population, share of the base year's")
    assert page.warning.isVisible()
    assert "Not used in this mode: Population, share of the base year's." in page.warning.text()
    rows = user.tab("compare").sheet.view.model().grid.rows
    assert ["Not used in this mode", "Population, share of the base year's", "–"] in [
        [entry.text for entry in row] for row in rows
    ]
    user.workspace.edit_lead("", user.workspace.lead.model_copy(update={"mode": "demography_driven"}))
    assert not page.warning.isVisible()
