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

export function timedTool(folder, args) {
  const env = { USAGE_FILE: path.join(home, "usage.json") };
  const run = timed(
    folder,
    process.execPath,
    ["--require", path.join(import.meta.dirname, "own-usage.cjs"), CLI, ...args],
    [0, 1],
    env,
  );
  return { ...run, ...JSON.parse(fs.readFileSync(env.USAGE_FILE, "utf8")) };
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
  row(
    label,
    `${ratio.toFixed(2)} × (${seconds("ours")} to ${seconds("peer")})`,
    `${target} ×`,
    ratio <= target,
    memory,
  );
}

export function row(label, figure, target, isMet, megabytes) {
  console.log(`| ${label} | ${figure} | ${target}${isMet ? "" : ", missed"} | ${Math.round(megabytes)} MB |`);
}
