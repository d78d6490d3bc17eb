// With memory to spare, V8 lets the heap grow to several times what is in use before it collects garbage. A tighter rein
// costs time, so it is drawn in only as the process grows.
import { setFlagsFromString } from "node:v8";

/** By how many percent the heap may grow, once the process has taken so many megabytes. */
const STEPS = [
  { megabytes: 300, percent: 5 },
  { megabytes: 240, percent: 25 },
  { megabytes: 150, percent: 100 },
];

/** For the main thread, which has time to look while the other one works. V8's flags hold for both. */
export function limitHeapGrowth(): void {
  let current: number | undefined;
  setInterval(() => {
    const used = process.memoryUsage.rss() / 2 ** 20;
    const percent = STEPS.find(({ megabytes }) => used >= megabytes)?.percent;
    if (percent === undefined || percent === current) return;
    current = percent;
    setFlagsFromString(`--heap-growing-percent=${percent}`);
  }, 100).unref();
}
