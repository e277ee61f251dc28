// The few kinds of panel that the dashboards use, on Grafana's own typed builders.
import * as bargauge from "@grafana/grafana-foundation-sdk/bargauge";
import * as common from "@grafana/grafana-foundation-sdk/common";
import * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";
import * as stat from "@grafana/grafana-foundation-sdk/stat";
import * as table from "@grafana/grafana-foundation-sdk/table";
import * as timeseries from "@grafana/grafana-foundation-sdk/timeseries";

/** @typedef {{query: string, alias?: string, table?: boolean}} Query */
/**
 * @typedef {{title: string, about: string, unit: string, queries: Query[], amber?: number, red?: number, span?: number}}
 *   Panel
 */

const source = { type: "influxdb", uid: "gridops" };

/** The rows of the chosen run in the dashboard's time range. @param {string} variable */
export const of = (variable = "run") => `"run" =~ /^\${${variable}:regex}$/ AND $timeFilter`;

/** @param {string} measurement @param {string} select @param {string} alias @returns {Query} */
export const trend = (measurement, select, alias, { by = "", where = "", run = "run" } = {}) => ({
  query: `SELECT ${select} FROM "${measurement}" WHERE ${of(run)}${where} GROUP BY time($__interval)${by && `, "${by}"`} fill(none)`,
  alias,
});

/** @param {string} measurement @param {string} select @param {string} alias @returns {Query} */
export const total = (measurement, select, alias, { by = "", where = "", run = "run" } = {}) => ({
  query: `SELECT ${select} FROM "${measurement}" WHERE ${of(run)}${where}${by && ` GROUP BY "${by}"`}`,
  alias,
});

/** @param {Query} query @param {number} index */
const target = ({ query, alias, table }, index) => ({
  build: () => ({
    refId: String.fromCharCode(65 + index),
    datasource: source,
    rawQuery: true,
    resultFormat: table ? "table" : "time_series",
    query,
    alias,
    _implementsDataqueryVariant() {},
  }),
});

/** Colour means trouble, so a figure within its thresholds is plain. @param {Panel} panel */
const thresholds = ({ amber, red }) =>
  new dashboard.ThresholdsConfigBuilder()
    .mode(dashboard.ThresholdsMode.Absolute)
    .steps([
      { value: null, color: "text" },
      ...(amber === undefined ? [] : [{ value: amber, color: "orange" }]),
      ...(red === undefined ? [] : [{ value: red, color: "red" }]),
    ]);

/**
 * @template {stat.PanelBuilder | timeseries.PanelBuilder | table.PanelBuilder | bargauge.PanelBuilder} Builder
 * @param {Builder} builder @param {Panel} panel @param {number} span @param {number} height
 */
function described(builder, panel, span, height) {
  builder.title(panel.title).description(panel.about).unit(panel.unit).datasource(source);
  builder
    .targets(panel.queries.map(target))
    .thresholds(thresholds(panel))
    .span(panel.span ?? span)
    .height(height);
  return builder;
}

const last = () => new common.ReduceDataOptionsBuilder().calcs(["lastNotNull"]);

/** @param {Panel} panel */
export const figure = (panel) =>
  described(new stat.PanelBuilder(), panel, 4, 4).reduceOptions(last()).graphMode(common.BigValueGraphMode.None);

/** @param {Panel & {stacked?: boolean, points?: boolean}} panel */
export const chart = (panel) =>
  described(new timeseries.PanelBuilder(), panel, 12, 9)
    .legend(
      new common.VizLegendOptionsBuilder()
        .showLegend(true)
        .displayMode(common.LegendDisplayMode.List)
        .placement(common.LegendPlacement.Bottom),
    )
    .tooltip(new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi).sort(common.SortOrder.Descending))
    .thresholdsStyle(new common.GraphThresholdsStyleConfigBuilder().mode(common.GraphThresholdsStyleMode.Dashed))
    .drawStyle(panel.points ? common.GraphDrawStyle.Points : common.GraphDrawStyle.Line)
    .stacking(new common.StackingConfigBuilder().mode(panel.stacked ? common.StackingMode.Normal : common.StackingMode.None))
    .fillOpacity(panel.stacked ? 60 : 0);

/** @param {Panel} panel */
export const bars = (panel) =>
  described(new bargauge.PanelBuilder(), panel, 12, 9)
    .reduceOptions(last())
    .orientation(common.VizOrientation.Horizontal)
    .min(0);

/** @param {Panel} panel */
export const list = (panel) => described(new table.PanelBuilder(), panel, 12, 9);

/** @param {string} name @param {string} label @param {string} query */
export const choice = (name, label, query) =>
  new dashboard.QueryVariableBuilder(name)
    .label(label)
    .datasource(source)
    .query(query)
    .refresh(dashboard.VariableRefresh.OnTimeRangeChanged)
    .sort(dashboard.VariableSort.AlphabeticalAsc);

/** InfluxDB 3 looks back only a day unless it is told to look further. @param {string} measurement @param {string} key */
export const values = (measurement, key, where = "") =>
  `SHOW TAG VALUES FROM "${measurement}" WITH KEY = "${key}" WHERE time > '1970-01-01T00:00:00Z'${where}`;

export const runs = values("system", "run");

/** The colours of the reports, from src/Telemetry/Report/FuelBands.cs. */
const fuelColours = {
  Nuclear: "#9c86c6",
  Coal: "#5d5651",
  Other: "#a98b72",
  Wind: "#6bb187",
  Solar: "#f2c230",
  Hydro: "#4a86c5",
  "Net imports": "#a3acb9",
  Gas: "#e08a4f",
  Oil: "#9c4038",
  Thermal: "#c9a27e",
  Batteries: "#0f8b94",
  Emergency: "#d6549b",
};

/** A field of the measurement "fuel", stacked. @param {string} title @param {string} about @param {string} field */
export function fuelMix(title, about, field) {
  const queries = [trend("fuel", `mean("${field}")`, "$tag_fuel", { by: "fuel" })];
  const panel = chart({ title, about, unit: "suffix: MW", stacked: true, queries });
  for (const [name, fixedColor] of Object.entries(fuelColours))
    panel.overrideByName(name, [{ id: "color", value: { mode: "fixed", fixedColor } }]);
  return panel;
}

/** @param {string} name @param {string} title @param {string} about */
export function board(name, title, about) {
  const kinds = "trip|return|derate|weather|load-step|dark|relay-shed|alert";
  const query = `SELECT "text" FROM "event" WHERE ${of()} AND "kind" =~ /^(${kinds})$/`;
  const events = new dashboard.AnnotationQueryBuilder()
    .name("Events")
    .datasource(source)
    .enable(true)
    .iconColor("red")
    .build();

  // The InfluxDB data source runs only an annotation's target, and parses the answer as events only with fromAnnotations.
  const annotation = Object.assign(events, {
    target: { refId: "Anno", query, rawQuery: true, textColumn: "text", fromAnnotations: true },
  });
  const others = new dashboard.DashboardLinkBuilder("GridOps")
    .type(dashboard.DashboardLinkType.Dashboards)
    .tags(["gridops"]);
  return new dashboard.DashboardBuilder(`GridOps: ${title}`)
    .uid(`gridops-${name}`)
    .description(about)
    .tags(["gridops"])
    .time({ from: "now-15m", to: "now" })
    .refresh("5s")
    .tooltip(dashboard.DashboardCursorSync.Crosshair)
    .link(others.includeVars(true).keepTime(true))
    .annotation({ build: () => annotation })
    .withVariable(choice("run", "Run", runs));
}
