import { test } from "uvu";
import * as assert from "uvu/assert";
import { workspaceOf } from "../../src/crates/workspace.ts";
import { buildScriptOf } from "../../src/matrix/build-script.ts";
import { projectOf } from "../harness.ts";

/** The values of `backend` that a script with this statement may set. */
function valuesSetBy(statement) {
  const targets = [{ name: "build", kind: "build-script", root: "build.rs", edition: 2021 }];
  const project = projectOf({ "build.rs": `fn main() { ${statement} }` }, { targets });
  const script = buildScriptOf(workspaceOf(project).crates[0]);
  return ["old", "new"].filter((value) => script.maySet(`sample/backend="${value}"`));
}

test("a script that spells out a cfg's value sets no other", () => {
  assert.equal(valuesSetBy(String.raw`println!("cargo:rustc-cfg=backend=\"old\"");`), ["old"]);
  assert.equal(valuesSetBy(`println!(r#"cargo:rustc-cfg=backend="new""#);`), ["new"]);
});

test("one that fills the value in may set any", () => {
  assert.equal(valuesSetBy(String.raw`println!("cargo:rustc-cfg=backend=\"{name}\"");`), ["old", "new"]);
  assert.equal(valuesSetBy(`set("backend", pick());`), ["old", "new"]);
  assert.equal(valuesSetBy(""), []);
});

test.run();
