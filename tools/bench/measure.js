import fs from "node:fs";
import path from "node:path";
import { CLI, exec, home } from "../corpus/crates.js";

export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The wall time of a whole process. `statuses` are those that count as having done the work. */
export function timed(folder, command, args, statuses = [0], env = {}) {
  const start = performance.now();
  const result = exec(folder, command, args, { env: { ...process.env, ...env } });
  const seconds = (performance.now() - start) / 1000;
  if (!statuses.includes(result.status))
    throw new Error(`${command} ${args.join(" ")} failed in ${folder}\n${result.stderr}`);
  return { seconds };
}

export function timedTool(folder, args, { preloads = [], env = {} } = {}) {
  const USAGE_FILE = path.join(home, "usage.json");
  const required = ["own-usage.cjs", ...preloads].flatMap((name) => [
    "--require",
    path.join(import.meta.dirname, name),
  ]);
  const run = timed(folder, process.execPath, [...required, CLI, ...args], [0, 1], { ...env, USAGE_FILE });
  return { ...run, ...JSON.parse(fs.readFileSync(USAGE_FILE, "utf8")) };
}

/** Also gives the `floor`: for how long cargo, rustc or rustfmt was running. */
export function timedWithFloor(folder, args) {
  const TIMES_FILE = path.join(home, "times.txt");
  fs.writeFileSync(TIMES_FILE, "");
  const run = timedTool(folder, args, { preloads: ["program-times.cjs"], env: { TIMES_FILE } });
  const lines = fs.readFileSync(TIMES_FILE, "utf8").replaceAll(",", ".").split("\n").filter(Boolean);
  let [floor, covered] = [0, 0];
  for (const [start, end] of lines.map((line) => line.split(" ").map(Number)).sort(([a], [b]) => a - b)) {
    floor += Math.max(0, end - Math.max(start, covered));
    covered = Math.max(covered, end);
  }
  return { ...run, floor };
}

export function sizeOf(folder) {
  const entries = fs.readdirSync(folder, { recursive: true }).map((name) => fs.lstatSync(path.join(folder, name)));
  return entries.reduce((bytes, entry) => bytes + (entry.isFile() ? entry.size : 0), 0);
}

/** Runs both sides in turn, each after `prepare`, and prints the median of the ratios. */
export function compare(label, target, { prepare = () => {}, ours, peer, rounds = ROUNDS }) {
  const pairs = Array.from({ length: rounds }, (_, round) => {
    const order =
      round % 2
        ? [
            ["ours", ours],
            ["peer", peer],
          ]
        : [
            ["peer", peer],
            ["ours", ours],
          ];
    return Object.fromEntries(order.map(([side, run]) => (prepare(), [side, run()])));
  });
  const ratio = median(pairs.map((pair) => pair.ours.seconds / pair.peer.seconds));
  const seconds = (side) => `${median(pairs.map((pair) => pair[side].seconds)).toFixed(2)} s`;
  const memory = Math.max(...pairs.map((pair) => pair.ours.megabytes));
  const floor = median(pairs.map((pair) => pair.ours.floor / pair.peer.seconds));
  const figure = `${ratio.toFixed(2)} × (${seconds("ours")} to ${seconds("peer")})`;
  row(
    label,
    figure,
    target ? `${target} ×` : "",
    !target || ratio <= target,
    memory,
    floor ? `${floor.toFixed(2)} ×` : "",
  );
}

export function row(label, figure, target, isMet, megabytes, floor = "") {
  console.log(
    `| ${label} | ${figure} | ${target}${isMet ? "" : ", missed"} | ${floor} | ${megabytes ? `${Math.round(megabytes)} MB` : ""} |`,
  );
}
