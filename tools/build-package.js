// Builds the package in the current folder into dist/. A library leaves its `dependencies` outside the bundle.
// The CLI has none, so it takes its siblings' code, types and wasm along and installs as a single tarball.
// READABLE=1 keeps the names of its functions, for a profiler.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const isCli = manifest.bin !== undefined;

function copyWasm() {
  const fromParser = createRequire(path.resolve("../parser/package.json"));
  for (const name of ["web-tree-sitter/web-tree-sitter.wasm", "tree-sitter-rust/tree-sitter-rust.wasm"]) {
    fs.copyFileSync(fromParser.resolve(name), path.join("dist", path.basename(name)));
  }
}

function inlineSiblingTypes() {
  for (const name of ["parser", "engine"])
    fs.cpSync(`../${name}/dist/types`, `dist/types/${name}`, { recursive: true });
  rewriteTypes((text, file) =>
    text.replace(/"@rust-unsafe-fix\/(parser|engine)"/g, (_, name) => {
      const target = path.relative(path.dirname(file), `dist/types/${name}/index.js`);
      return `"./${target.replaceAll(path.sep, "/")}"`;
    }),
  );
}

function rewriteTypes(rewrite) {
  for (const name of fs.readdirSync("dist/types", { recursive: true })) {
    const file = path.join("dist/types", name);
    if (file.endsWith(".d.ts")) fs.writeFileSync(file, rewrite(fs.readFileSync(file, "utf8"), file));
  }
}

/** Bundling copies other people's code, and their licences ask that the notice travels with it. */
function writeNotices(inputs) {
  const folders = inputs.map((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0]).filter(Boolean);
  if (manifest.name.endsWith("/parser")) folders.push("node_modules/tree-sitter-rust");
  const notices = [...new Set(folders)].flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `## ${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, name), "utf8")}`),
  );
  if (isCli) notices.push(fs.readFileSync("../parser/dist/THIRD-PARTY.md", "utf8"));
  if (notices.length > 0) fs.writeFileSync("dist/THIRD-PARTY.md", notices.join("\n"));
}

const exported = Object.values(manifest.exports).map((entry) => `src/${path.basename(entry.default, ".js")}.ts`);
const options = {
  entryPoints: isCli ? [...exported, "src/thread.ts", { in: "src/command/command.ts", out: "command" }] : exported,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  minify: isCli && !process.env.READABLE,
  metafile: true,
  platform: "node",
  target: "node20",
  external: Object.keys(manifest.dependencies ?? {}),
  logLevel: "warning",
  // In web-tree-sitter's loader, on a path that no grammar takes.
  logOverride: { "direct-eval": "silent" },
};

/** The command's entry is one small file of its own, since a run in which nothing has changed loads no other. */
const entryOptions = {
  ...options,
  entryPoints: ["src/main.ts"],
  splitting: false,
  plugins: [
    {
      name: "leave the command outside",
      setup: (plugin) =>
        plugin.onResolve({ filter: /\/command\.ts$/ }, () => ({ path: "./command.js", external: true })),
    },
  ],
};
const buildAll = (more) =>
  Promise.all((isCli ? [options, entryOptions] : [options]).map((each) => build({ ...each, ...more })));

/** Of all that goes into the bundle. Caches have it in their keys. */
async function hashOfCode() {
  const outputs = (await buildAll({ write: false })).flatMap(({ outputFiles }) => outputFiles);
  return outputs.reduce((hash, { contents }) => hash.update(contents), createHash("sha256")).digest("hex");
}

fs.rmSync("dist", { recursive: true, force: true });
const [{ metafile }] = await buildAll({ define: { CODE_HASH: JSON.stringify(await hashOfCode()) } });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--noCheck", "--outDir", "dist/types"], { stdio: "inherit" });
rewriteTypes((text) => text.replace(/(["']\.{1,2}\/[^"']*)\.ts(["'])/g, "$1.js$2"));
if (isCli) inlineSiblingTypes();
if (isCli || manifest.name.endsWith("/parser")) copyWasm();
writeNotices(Object.keys(metafile.inputs));
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) fs.copyFileSync(`../../${name}`, `dist/${name}`);
