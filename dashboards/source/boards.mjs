import { bars, board, chart, choice, figure, fuelMix, list, of, runs, total, trend, values } from "./panels.mjs";

const MW = "suffix: MW",
  MWH = "suffix: MWh",
  HZ = "suffix: Hz";

/** @param {string} field @param {string} alias */
const system = (field, alias, run = "run") => trend("system", `mean("${field}")`, alias, { run });
/** @param {string} field @param {string} alias */
const peak = (field, alias, run = "run") => trend("system", `max("${field}")`, alias, { run });
/** Each point stands for five minutes. @param {string} field */
const energy = (field, alias = "", run = "run") => total("system", `sum("${field}") / 12`, alias, { run });
/** @param {string} field */
const latest = (field) => total("system", `last("${field}")`, "");
/** @param {string} query */
const rows = (query) => [{ query, table: true }];

const ofRun = ' AND "run" =~ /^${run:regex}$/';

const frequency = () =>
  chart({
    title: "Frequency",
    about: "The main island's lowest frequency in each step of the chart.",
    unit: HZ,
    queries: [trend("plant", 'min("frequency_hz")', "Frequency")],
  }).decimals(3);
const controlError = () =>
  chart({
    title: "Area control error",
    about: "Generation less load. It should be back at 0 within 15 minutes of a disturbance.",
    unit: MW,
    queries: [
      trend("plant", 'min("area_control_error_mw")', "Lowest"),
      trend("plant", 'max("area_control_error_mw")', "Highest"),
    ],
  });
const reserves = () =>
  chart({
    title: "Contingency reserve",
    about: "What can be delivered in time after the largest outage, less what the ACE still needs (BAL-002).",
    unit: MW,
    queries: [system("contingency_reserve_mw", "Contingency reserve"), system("required_reserve_mw", "Required")],
  });
const alert = () =>
  figure({
    title: "Emergency alert",
    about: "EEA 1: every resource is in use. 2: load management is in effect. 3: the minimum reserve cannot be held.",
    unit: "none",
    queries: [latest("alert_level")],
    amber: 1,
    red: 3,
  });
const shed = () =>
  figure({
    title: "Load shed",
    about: "Energy not served in the time shown.",
    unit: MWH,
    queries: [energy("load_shed_mw")],
    red: 0.01,
  });

const overview = board("overview", "system overview", "Load, generation, frequency and reserve at a glance.")
  .withPanel(figure({ title: "Load", about: "Demand now, served or not.", unit: MW, queries: [latest("load_mw")] }))
  .withPanel(
    figure({
      title: "Frequency",
      about: "At the last dispatch point.",
      unit: HZ,
      queries: [latest("frequency_hz")],
    }).decimals(3),
  )
  .withPanel(
    figure({
      title: "Reserve missing",
      about: "The share of the needed reserve that is not there.",
      unit: "percent",
      queries: [latest("reserve_deficit_percent")],
      amber: 10,
      red: 50,
    }),
  )
  .withPanel(
    figure({
      title: "Overloads",
      about: "Flow above normal limits now, summed over lines.",
      unit: MW,
      queries: [latest("overload_mw")],
      red: 0.01,
    }),
  )
  .withPanel(shed())
  .withPanel(alert())
  .withPanel(
    chart({
      title: "Load and generation",
      about: "A gap below the load is shed, or unscheduled interchange.",
      unit: MW,
      queries: [
        system("load_mw", "Load"),
        system("generation_mw", "Generation"),
        system("scheduled_mw", "Day-ahead schedule"),
      ],
    }),
  )
  .withPanel(reserves())
  .withPanel(frequency())
  .withPanel(controlError())
  .withPanel(
    chart({
      title: "Shedding and over-generation",
      about: "Load really lost, and generation with nowhere to go.",
      unit: MW,
      queries: [peak("load_shed_mw", "Load shed"), peak("overgeneration_mw", "Over-generation")],
    }),
  )
  .withPanel(
    chart({
      title: "Prices",
      about: "The cost of one more MW. Buses differ where lines bind.",
      unit: "suffix: $/MWh",
      queries: [trend("price", 'max("price")', "Highest bus"), trend("price", 'min("price")', "Lowest bus")],
    }),
  );

const security = board("security", "reserves and N-1 security", "Whether the next outage would be survived.")
  .withPanel(
    figure({
      title: "Worst single contingency",
      about: "The most load that any one outage would have shed, had it come.",
      unit: MW,
      queries: [total("system", 'max("worst_contingency_mw")', "")],
      amber: 0.01,
      span: 6,
    }),
  )
  .withPanel(
    figure({
      title: "Reserve shortfall",
      about: "Requirements not met.",
      unit: MWH,
      queries: [energy("reserve_shortfall_mw")],
      amber: 0.01,
      span: 6,
    }),
  )
  .withPanel(
    figure({
      title: "Infeasible reserve",
      about: "Fixed reserve that could not be held.",
      unit: MWH,
      queries: [energy("infeasible_reserve_mw")],
      amber: 0.01,
      span: 6,
    }),
  )
  .withPanel(alert().span(6))
  .withPanel(reserves())
  .withPanel(
    chart({
      title: "Reserve missing",
      about: "The share of the required contingency reserve that is not there.",
      unit: "percent",
      queries: [peak("reserve_deficit_percent", "Missing")],
      amber: 10,
      red: 50,
    }),
  )
  .withPanel(
    chart({
      title: "Load at risk, by outage",
      about: "Load that each outage would shed if it came. Empty while the grid is secure.",
      unit: MW,
      points: true,
      queries: [
        trend("shortfall", 'max("mw")', "$tag_element", { by: "element", where: ` AND "kind" = 'contingency-shed'` }),
      ],
    }),
  )
  .withPanel(
    chart({
      title: "Who holds the reserve",
      about: "Upward spinning reserve of each unit.",
      unit: MW,
      stacked: true,
      queries: [trend("unit", 'mean("reserve_up_mw")', "$tag_unit", { by: "unit" })],
    }),
  );

const chosenUnit = { where: ' AND "unit" =~ /^${unit:regex}$/' };
const units = board("units", "units and redispatch", "What each unit gives, against its schedule.")
  .withVariable(choice("unit", "Unit", values("unit", "unit", ofRun)))
  .withPanel(fuelMix("Output by fuel", "Charging and net exports are below 0.", "output_mw"))
  .withPanel(
    chart({
      title: "Output by unit",
      about: "Every resource, stacked.",
      unit: MW,
      stacked: true,
      queries: [trend("unit", 'mean("output_mw")', "$tag_unit", { by: "unit" })],
    }),
  )
  .withPanel(
    chart({
      title: "The chosen unit",
      about: "Its output against its setpoint and its day-ahead schedule.",
      unit: MW,
      queries: [
        ["output_mw", "Output"],
        ["setpoint_mw", "Setpoint"],
        ["scheduled_mw", "Schedule"],
      ].map(([field, alias]) => trend("unit", `mean("${field}")`, alias, chosenUnit)),
    }),
  )
  .withPanel(
    chart({
      title: "Redispatch",
      about: "The distance between output and schedule, summed over units.",
      unit: MW,
      queries: [system("redispatch_mw", "Redispatch")],
    }),
  )
  .withPanel(
    bars({
      title: "Redispatch by unit",
      about: "Over the time shown.",
      unit: MWH,
      queries: [total("unit", 'sum("redispatch_mw") / 12', "$tag_unit", { by: "unit" })],
    }),
  )
  .withPanel(
    chart({
      title: "Dispatch solve time",
      about: "Wall-clock time of each dispatch.",
      unit: "s",
      queries: [peak("solve_seconds", "Dispatch")],
      amber: 10,
    }),
  );

const loading = { unit: "percent", amber: 90, red: 100.05 };
const network = board("network", "network", "Line loading now, and after the worst line outage.")
  .withVariable(choice("line", "Line", values("line", "line", ofRun)))
  .withPanel(
    chart({
      title: "The most loaded line",
      about: "After an outage, the share of the emergency rating before any redispatch.",
      ...loading,
      queries: [
        trend("line", 'max("loading_percent")', "Now"),
        trend("line", 'max("outage_loading_percent")', "After the worst outage"),
      ],
    }),
  )
  .withPanel(
    chart({
      title: "The chosen line",
      about: "Its loading now, and after the outage that is worst for it.",
      ...loading,
      queries: [
        ["loading_percent", "Now"],
        ["outage_loading_percent", "After the worst outage"],
      ].map(([field, alias]) => trend("line", `max("${field}")`, alias, { where: ' AND "line" =~ /^${line:regex}$/' })),
    }),
  )
  .withPanel(
    list({
      title: "Highest loadings",
      about: "The ten lines that came nearest their limits.",
      ...loading,
      queries: rows(`SELECT top("loading_percent", "line", 10) AS "Loading" FROM "line" WHERE ${of()}`),
    }),
  )
  .withPanel(
    list({
      title: "Highest loadings after an outage",
      about: "The ten lines that an outage would load most, and that outage.",
      ...loading,
      queries: rows(
        `SELECT top("outage_loading_percent", "line", 10) AS "Loading", "worst_outage" AS "Outage" FROM "line" WHERE ${of()}`,
      ),
    }),
  )
  .withPanel(
    chart({
      title: "Overloads",
      about: "Flow above normal limits, summed over lines.",
      unit: MW,
      span: 24,
      queries: [peak("overload_mw", "Overload")],
      red: 0.01,
    }),
  );

const events = board("events", "events and disturbances", "What happened, and how the grid rode through it.")
  .withPanel(
    figure({
      title: "Trips",
      about: "Units and lines, in the time shown.",
      unit: "none",
      queries: [total("event", 'count("mw")', "", { where: ` AND "kind" = 'trip'` })],
      amber: 1,
      span: 8,
    }).noValue("0"),
  )
  .withPanel(shed().span(8))
  .withPanel(alert().span(8))
  .withPanel(frequency())
  .withPanel(controlError())
  .withPanel(
    list({
      title: "Disturbances",
      about: "After a reportable event, ACE is due back within 15 minutes, and reserve within 90 of their end.",
      unit: "none",
      span: 24,
      queries: rows(
        'SELECT "what" AS "Disturbance", "mw" AS "MW", "reportable" AS "Reportable", "nadir_hz" AS "Lowest settled Hz", "recovery_min" AS "Recovery, min", ' +
          `"reserve_restoration_min" AS "Reserve restored, min", "overload_min" AS "Overloads, min", "unserved_mwh" AS "Unserved, MWh" FROM "disturbance" WHERE ${of()}`,
      ),
    }),
  )
  .withPanel(
    list({
      title: "Events",
      about: "The latest first.",
      unit: "none",
      queries: rows(`SELECT "text" AS "Event" FROM "event" WHERE ${of()} ORDER BY time DESC LIMIT 500`),
    }),
  )
  .withPanel(
    list({
      title: "Commitments",
      about: "Each day-ahead and intraday solve.",
      unit: "none",
      queries: rows(
        `SELECT "stage" AS "Stage", "status" AS "Status", "seconds" AS "Seconds", "gap_percent" AS "Gap, %" FROM "commitment" WHERE ${of()}`,
      ),
    }),
  );

const compared = board("compare", "two runs compared", "Two replays of the same dates, side by side.").withVariable(
  choice("other", "Against", runs),
);
const both = ["run", "other"];
const measures = [
  ["load_shed_mw", "Load shed"],
  ["contingency_shed_mw", "At risk, summed over outages"],
  ["redispatch_mw", "Redispatch"],
];
compared.withPanel(
  figure({
    title: "Cost",
    about: "As operated, without penalties.",
    unit: "currencyUSD",
    span: 6,
    queries: both.map((run) => total("system", 'sum("cost")', `\${${run}}`, { run })),
  }),
);
for (const [field, title] of measures) {
  const trouble = field === "load_shed_mw" ? { red: 0.01 } : {};
  compared.withPanel(
    figure({
      title,
      about: "Over the time shown.",
      unit: MWH,
      span: 6,
      ...trouble,
      queries: both.map((run) => energy(field, `\${${run}}`, run)),
    }),
  );
}
for (const [field, title] of [...measures, ["contingency_reserve_mw", "Contingency reserve"]]) {
  compared.withPanel(
    chart({
      title,
      about: "Each run at the same simulated time.",
      unit: MW,
      queries: both.map((run) => system(field, `\${${run}}`, run)),
    }),
  );
}

const PRICE = "suffix: $/MWh";
/** @param {string} title @param {string} about @param {string} select @param {string} kind */
const money = (title, about, select, kind) =>
  figure({
    title,
    about: `${about} It is settled when the run ends.`,
    unit: "currencyUSD",
    span: 8,
    queries: [total("account", select, "", { where: ` AND "kind" = '${kind}'` })],
  });
const market = board("market", "market", "Real-time prices, and the accounts.")
  .withPanel(money("Paid by load", "For energy, services and make-whole payments.", '-1 * sum("total")', "load"))
  .withPanel(money("Make-whole payments", "To units that would otherwise end a day at a loss.", 'sum("make_whole")', "unit"))
  .withPanel(money("Congestion rent", "Each line's flow times the difference in price along it.", 'sum("total")', "network"))
  .withPanel(
    chart({
      title: "Energy prices",
      about: "The lines mark $100 and $1,000.",
      unit: PRICE,
      amber: 100,
      red: 1000,
      queries: [
        trend("price", 'max("price")', "Highest bus"),
        trend("price", 'mean("price")', "Mean"),
        trend("price", 'min("price")', "Lowest bus"),
      ],
    }),
  )
  .withPanel(
    chart({
      title: "Congestion",
      about: "How far buses are from the load-weighted price, and what the most expensive line limit is worth.",
      unit: PRICE,
      queries: [
        trend("price", 'max("congestion")', "Furthest above"),
        trend("price", 'min("congestion")', "Furthest below"),
        trend("line", 'max("shadow_price")', "Shadow price"),
      ],
    }),
  )
  .withPanel(
    chart({
      title: "Prices of services",
      about: "Empty where the case states no requirements.",
      unit: PRICE,
      queries: [trend("service", 'mean("price")', "$tag_reserve", { by: "reserve" })],
    }),
  )
  .withPanel(
    list({
      title: "Units' accounts",
      about: "What each received and what it cost, for each day.",
      unit: "currencyUSD",
      queries: rows(
        'SELECT "account" AS "Unit", "day_ahead" AS "Day ahead", "real_time" AS "Real time", "services" AS "Services", "make_whole" AS "Make-whole", ' +
          `"cost" AS "Cost" FROM "account" WHERE ${of()} AND "kind" = 'unit'`,
      ),
    }),
  );

/** @param {string} fuel @param {string} title */
const againstRecord = (fuel, title) =>
  chart({
    title,
    about: "As the replay worked it out, and as it was recorded.",
    unit: MW,
    queries: [
      trend("fuel", 'mean("output_mw")', "Simulated", { where: ` AND "fuel" = '${fuel}'` }),
      trend("fuel", 'mean("recorded_mw")', "Recorded", { where: ` AND "fuel" = '${fuel}'` }),
    ],
  });
const replay = board("replay", "replay of California", "A replayed day beside what was recorded.")
  .withPanel(fuelMix("Fuel mix, simulated", "Charging and net exports are below 0.", "output_mw"))
  .withPanel(fuelMix("Fuel mix, recorded", "Empty for a run that is no replay.", "recorded_mw"))
  .withPanel(
    chart({
      title: "Net load",
      about: "Load less the output of solar and wind.",
      unit: MW,
      queries: [system("load_mw", "Load"), system("net_load_mw", "Net load"), system("recorded_net_load_mw", "Recorded")],
    }),
  )
  .withPanel(
    chart({
      title: "Zonal LMPs",
      about: "In real time. The zones differ where a path binds.",
      unit: PRICE,
      queries: [trend("price", 'mean("price")', "$tag_bus", { by: "bus" })],
    }),
  )
  .withPanel(againstRecord("Net imports", "Interchange"))
  .withPanel(
    chart({
      title: "State of charge",
      about: "The energy in all batteries.",
      unit: MWH,
      queries: [system("storage_mwh", "Batteries")],
    }),
  )
  .withPanel(againstRecord("Gas", "Gas"))
  .withPanel(reserves());

export const boards = { replay, market, overview, security, units, network, events, compare: compared };
