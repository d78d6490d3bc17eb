// What every rule declares of itself must be true.
import { RULES } from "@rust-unsafe-fix/engine";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, crate, read, refuses, write } from "../harness.ts";

for (const { name, manual, engines, trigger, neverEdits, conflicts = {} } of RULES) {
  for (const engine of ["compiler", "syntax"]) {
    test(`${name} with --engine ${engine} ${engines.includes(engine) ? "does what its manual shows" : "is refused"}`, () => {
      const root = crate({ "src/lib.rs": `${manual.before}\n` });
      const args = [`--rule=${name}`, `--engine=${engine}`];
      if (!engines.includes(engine)) return refuses(cli(root, args), new RegExp(`--rule ${name} needs`));
      assert.match(manual.before, trigger);
      const { findings } = apply(root, args);
      if (neverEdits) {
        assert.equal([findings.length, read(root, "src/lib.rs")], [1, `${manual.before}\n`]);
        write(root, { "src/lib.rs": `${manual.after}\n` });
        assert.equal(apply(root, args).findings, []);
      }
      assert.is(read(root, "src/lib.rs"), `${manual.after}\n`);
    });
  }
  if (conflicts.trustUnsafeFn) {
    test(`${name} is refused with --trust-unsafe-fn`, () => {
      const result = cli(crate({ "src/lib.rs": "" }), [`--rule=${name}`, "--trust-unsafe-fn"]);
      refuses(result, `--trust-unsafe-fn ${conflicts.trustUnsafeFn}`);
    });
  }
}

test.run();
