// npm run corpus [-- PART…]: runs the CLI on published crates. The diffs are left in .cache/corpus/diffs.
import { audit } from "./audit.js";
import { applied } from "./crates.js";
import { edition } from "./edition.js";
import { gate } from "./gate.js";
import { platforms } from "./platforms.js";
import { removal, silence } from "./removal.js";
import { review } from "./review.js";
import { roundTrip } from "./round-trip.js";
import { style } from "./style.js";
import { sweep } from "./sweep.js";
import { syntax } from "./syntax.js";
import { wrapping } from "./wrapping.js";

const parts = {
  removal,
  silence,
  "round-trip": roundTrip,
  wrapping,
  syntax,
  style,
  sweep,
  platforms,
  edition,
  gate,
  audit,
  review,
};
// These are long, and run only when they are named.
const LONG = ["style", "sweep", "platforms", "edition", "gate", "audit", "review"];
const chosen =
  process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts).filter((name) => !LONG.includes(name));
let failed = 0;
for (const name of chosen) {
  if (!parts[name]) throw new Error(`no part "${name}"; the parts are ${Object.keys(parts).join(", ")}`);
  console.log(`\n== ${name}`);
  const complaints = [];
  await parts[name]((condition, complaint) => condition || complaints.push(complaint));
  for (const complaint of complaints) console.log(`FAIL ${complaint}`);
  if (complaints.length > 0) failed++;
}
printProofs();
console.log(`\n${chosen.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;

function printProofs() {
  const findings = applied.flatMap(({ name, findings: own }) => own.map((finding) => ({ name, ...finding })));
  const edits = findings.filter(({ proved }) => proved !== undefined);
  if (edits.length === 0) return;
  const unproved = edits.filter(({ proved }) => !proved);
  const share = (100 * (edits.length - unproved.length)) / edits.length;
  console.log(`\n== proofs\n${edits.length - unproved.length} of ${edits.length} edits proved (${share.toFixed(1)}%)`);
  for (const name of new Set(unproved.map((finding) => finding.name)))
    console.log(`  ${name}: ${unproved.filter((finding) => finding.name === name).length} not proved`);
  const holds = findings.filter(({ reason }) => reason === "behaviour");
  console.log(`${holds.length} held as behaviour`);
  for (const { name, file, line, message } of holds) console.log(`  ${name}: ${file}:${line}: ${message}`);
}
