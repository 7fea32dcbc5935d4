"""The first page: headline figures, four charts and a map."""

from dataclasses import replace

from PySide6.QtWidgets import QFrame, QGridLayout

from demospin_gui.pages.panel import Panel
from demospin_gui.state.workspace import Workspace
from demospin_gui.widgets.charts import ChartView, MapView
from demospin_gui.widgets.controls import GAP, Line, column, label, row, tip
from engine.measures.indicators import INDICATORS
from engine.presentation import result_charts
from engine.presentation.comparisons import Headline, area_map, headlines, map_level
from engine.presentation.departure import departure_sentence
from engine.presentation.outlook import Outlook
from engine.projection.scenario import Scenario

_TILES = 5


class Tile(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title, self.value, self.comparison = Line("muted"), Line("figure"), Line("muted")
        layout = column(self.title, self.value, self.comparison, gap=0)
        layout.setContentsMargins(12, 7, 8, 7)
        self.setLayout(layout)

    def show_headline(self, headline: Headline) -> None:
        self.title.setText(headline.title)
        self.value.setText(headline.value)
        self.comparison.setText(headline.comparison)
        self.setToolTip(tip(headline.meaning))


class OverviewPage(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tiles = [Tile() for _ in range(_TILES)]
        self.population, self.pyramid, self.components, self.employment = (ChartView() for _ in range(4))
        self.map = MapView()
        self.map.place_clicked.connect(workspace.choose_area)
        self._cards = (self.population, self.pyramid, self.components, self.employment, self.map)
        grid = QGridLayout()
        grid.setSpacing(GAP)
        for index, chart in enumerate(self._cards[:4]):
            grid.addWidget(chart, *divmod(index, 2))
        grid.addWidget(self.map, 0, 2, 2, 1)
        for index, share in enumerate((46, 38, 28)):
            grid.setColumnStretch(index, share)
        self.departure = label(wrap=True)
        self.setLayout(column(row(*((tile, 1) for tile in self.tiles)), self.departure, (grid, 1)))

    def show_results(self, outlook: Outlook, lead: Scenario) -> None:
        year = outlook.results[lead.id].years[-1]
        for tile, headline in zip(self.tiles, headlines(outlook, lead), strict=True):
            tile.show_headline(headline)
        self._tell(departure_sentence(outlook, lead))
        self.population.show_chart(result_charts.series_chart(outlook, INDICATORS["population"], lead))
        for view, chart in (
            (self.pyramid, result_charts.pyramid_chart(outlook, lead, year)),
            (self.components, result_charts.components_chart(outlook, lead)),
            (self.employment, result_charts.employment_chart(outlook, lead)),
        ):
            # The page's heading names the scenario, and these cards are small.
            view.show_chart(replace(chart, title=chart.title.removesuffix(f" · {outlook.name(lead)}")))
        drawn = area_map(outlook, lead, INDICATORS["population_change"], year, map_level(outlook))
        self.map.show_map(drawn, self.workspace.selected_places)

    def show_no_results(self, message: str) -> None:
        self._tell("")
        for tile in self.tiles:
            tile.show_headline(Headline("", "–", "", ""))
        for card in self._cards:
            card.show_message(message)

    def set_stale(self, stale: bool) -> None:
        for widget in (*self.tiles, self.departure):
            widget.setEnabled(not stale)
        for card in self._cards:
            card.set_stale(stale)

    def _tell(self, departure: str) -> None:
        self.departure.setText(departure)
        self.departure.setVisible(bool(departure))
