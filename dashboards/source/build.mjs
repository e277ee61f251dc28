// Writes dashboards/*.json. With --check, fails where a file differs from what its source builds.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { boards } from "./boards.mjs";

for (const [name, builder] of Object.entries(boards)) {
  const dashboard = builder.build();
  dashboard.panels?.forEach((panel, index) => (panel.id = index + 1));

  // The builders put links and annotation toggles in a menu. Only with no placement at all do they stand above the panels.
  for (const control of [...(dashboard.links ?? []), ...(dashboard.annotations?.list ?? [])]) delete control.placement;
  const file = new URL(`../${name}.json`, import.meta.url),
    text = `${JSON.stringify(dashboard, null, 2)}\n`;
  if (!process.argv.includes("--check")) {
    writeFileSync(file, text);
  } else if (!existsSync(file) || readFileSync(file, "utf8") !== text) {
    console.error(`dashboards/${name}.json differs from its source. Run: npm run dashboards`);
    process.exitCode = 1;
  }
}
