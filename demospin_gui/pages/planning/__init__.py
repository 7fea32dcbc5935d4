"""The Planning page: the questions that a council asks."""

from demospin_gui.pages.list_page import Entries, ListPage
from demospin_gui.pages.planning.goal import GoalView
from demospin_gui.pages.planning.impact import ImpactView
from demospin_gui.pages.planning.places import NeedsView, PlacesView, RatesTab, SingleAgesView
from demospin_gui.pages.planning.uncertainty import BandsView, SpreadsView
from demospin_gui.state.workspace import Workspace
from engine.language import tr


def planning_page(workspace: Workspace) -> ListPage:
    sure: Entries = {"bands": (tr("Bands and chances"), BandsView), "spreads": (tr("Figures and basis"), SpreadsView)}
    what_if: Entries = {"goal": (tr("Reach a goal"), GoalView), "impact": (tr("Impact of an event"), ImpactView)}
    places: Entries = {
        "places": (tr("Need and capacity"), PlacesView),
        "needs": (tr("Needs by year"), NeedsView),
        "ages": (tr("Single ages"), SingleAgesView),
        "rates": (tr("Your rates"), RatesTab),
    }
    return ListPage(
        workspace, "planning", [(tr("How sure?"), sure), (tr("What if?"), what_if), (tr("How many places?"), places)]
    )
