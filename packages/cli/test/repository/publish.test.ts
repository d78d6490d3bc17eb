// A release from end to end, to a registry that this test starts on the loopback address.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commit, folder, manifest, must, read, REPOSITORY, testIf, withoutDownloads, write } from "../harness.ts";
import { APPLY, clone, DENO, env, fixes, LIB, NAMES, tool } from "./as-a-user.ts";

const manifestOf = (root, name) => JSON.parse(read(root, `packages/${name}/package.json`));

test("a changeset raises one package's version alone", () => {
  const root = clone();
  const versions = () => NAMES.map((name) => JSON.parse(read(root, `packages/${name}/package.json`)).version);
  const before = versions();
  for (const name of fs.readdirSync(path.join(root, ".changeset")).filter((file) => /^[a-z].*\.md$/.test(file)))
    fs.rmSync(path.join(root, ".changeset", name));
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(root, "node_modules"));
  write(root, { ".changeset/try.md": '---\n"@rust-unsafe-fix/reporters": patch\n---\n\nA trial.\n' });
  must(root, tool("changeset"), ["version"]);
  assert.equal(
    NAMES.filter((_, index) => versions()[index] !== before[index]),
    ["reporters"],
  );
});

/** It knows no other registry. Only the tests that download need it, so it is no dependency of the repository. */
async function startRegistry() {
  const home = folder({
    "package.json": "{}",
    "config.yaml":
      "storage: ./storage\npackages:\n  '**':\n    access: $all\n    publish: $all\nweb:\n  enable: false\n",
  });
  must(home, "npm", ["install", "--ignore-scripts", "verdaccio@6.8.0"], { env });
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const address = `127.0.0.1:${probe.address().port}`;
  await once(probe.close(), "close");
  const args = ["node_modules/verdaccio/bin/verdaccio", "--config=config.yaml", `--listen=${address}`];
  const server = spawn(process.execPath, args, { cwd: home, stdio: "ignore" });
  while (!(await fetch(`http://${address}/-/ping`).catch(() => undefined))?.ok) {
    assert.is(server.exitCode, null, "the registry did not start");
    await sleep(100);
  }
  return { address, stop: () => server.kill() };
}

/** As the workflow for a release does it. Returns the packages' manifests. */
function release(address) {
  const root = clone();
  write(root, {
    ".changeset/try.md": `---\n${NAMES.map((name) => `"${manifestOf(root, name).name}": patch\n`).join("")}---\n\nA trial.\n`,
  });
  must(root, "npm", ["run", "changeset", "--", "version"], { env });
  write(root, { ".npmrc": `registry=http://${address}/\n//${address}/:_authToken=anonymous\n` });
  commit(root);
  const there = { ...env, npm_config_registry: `http://${address}/`, NPM_CONFIG_REGISTRY: undefined };
  must(root, "npm", ["run", "release", "--", "--no-git-tag"], { env: there });
  return NAMES.map((name) => manifestOf(root, name));
}

function checkTypes(root, files) {
  must(root, tool("tsc"), [
    "--noEmit",
    "--strict",
    "--checkJs",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...files,
  ]);
}

/** Each README's example type-checks, and prints what it says on Node and on Deno. */
function tryExamples(project, names) {
  write(project, { "my-crate/Cargo.toml": manifest(), "my-crate/src/lib.rs": LIB["src/lib.rs"] });
  for (const name of names) {
    const [, code] = /```js\n([^]*?)```/.exec(read(REPOSITORY, `packages/${name}/README.md`));
    write(project, { [`${name}.js`]: code });
    const expected = `${/console\.log.*\/\/ (.*)/.exec(code)[1]}\n`;
    assert.is(must(project, process.execPath, [`${name}.js`], { env }), expected);
    assert.is(must(project, DENO, ["run", "-A", `${name}.js`], { env }), expected);
  }
  checkTypes(
    project,
    names.map((name) => `${name}.js`),
  );
}

testIf(withoutDownloads(), "what is published runs with npx, and each library can be imported", async () => {
  const { address, stop } = await startRegistry();
  try {
    const released = release(address);
    const command = released.at(-1);
    assert.is.not(command.version, manifestOf(REPOSITORY, "cli").version);

    const there = {
      ...env,
      npm_config_registry: `http://${address}/`,
      NPM_CONFIG_REGISTRY: undefined,
      npm_config_cache: folder(),
    };
    fixes("npx", ["--yes", "rust-unsafe-fix", ...APPLY], { env: there });
    assert.is(
      must(folder(), "npx", ["--yes", "rust-unsafe-fix", "--version"], { env: there }),
      `rust-unsafe-fix ${command.version}\n`,
    );

    // The command's types must not need its siblings.
    const alone = folder({ "package.json": '{ "type": "module" }' });
    must(alone, "npm", ["install", "rust-unsafe-fix"], { env: there });
    tryExamples(alone, ["cli"]);
    write(alone, { "cli.js": `${read(alone, "cli.js")}// @ts-expect-error\nreport.findings[0]?.nonsense;\n` });
    checkTypes(alone, ["cli.js"]);

    // What the libraries depend on comes from the usual registry.
    const project = folder({
      "package.json": '{ "type": "module" }',
      ".npmrc": `@rust-unsafe-fix:registry=http://${address}/\n`,
    });
    must(project, "npm", ["install", ...released.slice(0, -1).map(({ name }) => name)], { env });
    tryExamples(project, NAMES.slice(0, -1));
  } finally {
    stop();
  }
});

test.run();
