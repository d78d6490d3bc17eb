import { checkout, tool, VERSIONS } from "./crates.js";

/** The syntax engine's verdict on every block of the corpus, against the compiler's. */
export function syntax(expect) {
  const total = { blocks: 0, decided: 0, compared: 0 };
  for (const name of Object.keys(VERSIONS)) {
    const folder = checkout(name);
    const blocksOf = (args) =>
      tool(folder, ["audit", ...args]).files.flatMap(({ file, blocks }) =>
        blocks.map((block) => [`${file}:${block.line}:${block.column}`, block]),
      );
    const byCompiler = new Map(blocksOf([]));
    const { blocks } = tool(folder, ["--engine=syntax"]);
    for (const [place, { status, operations }] of blocksOf(["--engine=syntax"])) {
      const truth = byCompiler.get(place)?.status ?? "uncompiled";
      if (truth === "uncompiled" || (status !== "unused" && operations.length === 0)) continue;
      total.compared++;
      expect(
        (status === "unused") === (truth === "unused"),
        `${name}: syntax says ${status} and the compiler ${truth} at ${place}`,
      );
    }
    console.log(`${name}: ${blocks.total - blocks.undecided} of ${blocks.total} blocks decided`);
    total.blocks += blocks.total;
    total.decided += blocks.total - blocks.undecided;
  }
  const share = ((100 * total.decided) / total.blocks).toFixed(1);
  console.log(
    `${total.decided} of ${total.blocks} blocks decided (${share}%), ${total.compared} of them compared with the compiler`,
  );
}
