// npm run corpus [-- PART…]: runs the CLI on published crates. The diffs are left in .cache/corpus/diffs.
import { removal, silence } from "./removal.js";
import { roundTrip } from "./round-trip.js";
import { syntax } from "./syntax.js";
import { wrapping } from "./wrapping.js";

const parts = { removal, silence, "round-trip": roundTrip, wrapping, syntax };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
let failed = 0;
for (const name of chosen) {
  if (!parts[name]) throw new Error(`no part "${name}"; the parts are ${Object.keys(parts).join(", ")}`);
  console.log(`\n== ${name}`);
  const complaints = [];
  await parts[name]((condition, complaint) => condition || complaints.push(complaint));
  for (const complaint of complaints) console.log(`FAIL ${complaint}`);
  if (complaints.length > 0) failed++;
}
console.log(`\n${chosen.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
