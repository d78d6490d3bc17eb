import { openCompiler, readMessages } from "@rust-unsafe-fix/cargo";
import * as engine from "@rust-unsafe-fix/engine";
import type { Options } from "./options.ts";
import { mayHaveUnsafe, parseAhead, projectOf } from "./project.ts";
import { openMemory } from "./recall.ts";
import { loadEvidence, saveEvidence } from "./saved-evidence.ts";
import type { Gathered, Recalled, Task } from "./task.ts";

export async function fromCompiler({
  input: { workspace, folder },
  options,
  settings,
  judging,
  needsText,
}: Task): Promise<Gathered | Recalled | undefined> {
  const imported = (options.evidence ?? []).map((given) => loadEvidence(given, workspace));
  const messages =
    options.messages === undefined
      ? undefined
      : readMessages(options.messages, workspace.files).configurationFor(workspace.packages);
  if (!mayHaveUnsafe(workspace)) {
    if (options.saveEvidence) saveEvidence(options.saveEvidence, { configurations: [], skipped: [] }, workspace);
    return undefined;
  }
  // Whoever reads saved evidence may run any rule on it.
  const operations = options.mode === "audit" || !!options.saveEvidence || engine.needsOperations(judging);
  const { toolchains, furtherTargets, featureSets } = settings;
  const { promise: busy, resolve: noteBusy } = deferred();
  const onProgress: Options["onProgress"] = (progress) => {
    if (progress.kind === "step") noteBusy();
    options.onProgress?.(progress);
  };
  const opened = await openCompiler(workspace, {
    ...options,
    path: folder,
    toolchains,
    furtherTargets,
    featureSets,
    operations,
    onProgress,
  });
  try {
    const memory = openMemory(workspace, opened, options);
    const { compiler } = memory;
    let loading: Promise<engine.Project> | undefined;
    const load = (): Promise<engine.Project> => (loading ??= projectOf(memory.workspace));
    const checking = compiler.checkRequested();
    // While cargo has work to do, this process has none.
    void busy
      .then(async () => parseAhead(await load(), checking, settings.rules.includes("unsafe_op_in_unsafe_fn")))
      .catch(() => {});
    await checking;

    const isPlain = options.mode !== "audit" && !options.saveEvidence && imported.length === 0 && !messages;
    const report = isPlain ? await memory.recall() : undefined;
    if (report && !(needsText && report.findings.some(({ status }) => status !== "held"))) {
      compiler.close();
      return { report, evidence: compiler.evidence };
    }
    compiler.dropVariations();
    const project = await load();
    const merged = (): engine.Evidence => {
      const all = [compiler.evidence, ...imported];
      const configurations = all.flatMap((each) => each.configurations);
      return {
        configurations: [...configurations, ...(messages ? unseenIn(messages, configurations) : [])],
        skipped: all.flatMap((each) => each.skipped),
      };
    };
    let latest: { count: number; judgement: engine.Judgement } | undefined;
    const judge = (): engine.Judgement => {
      const count = compiler.evidence.configurations.length;
      if (latest?.count !== count) latest = { count, judgement: engine.judge(project, merged(), judging) };
      return latest.judgement;
    };
    if (options.matrix !== "off") {
      const skipped = await engine.exploreMatrix({
        base: compiler.evidence.configurations[0] as engine.Configuration,
        platforms: (all) => compiler.platforms(all),
        wishes: () => judge().wishes,
        check: (variation) => compiler.checkVariation(variation),
      });
      compiler.evidence.skipped.push(...skipped);
    } else if (judge().wishes.length > 0)
      compiler.evidence.skipped.push({ label: "further configurations", reason: "--matrix off" });
    if (options.saveEvidence) saveEvidence(options.saveEvidence, compiler.evidence, workspace);
    const hasImports = merged().configurations.some(({ origin }) => origin === "imported");
    return {
      project,
      evidence: merged(),
      judge: messages ? () => namedIn(messages, judge()) : judge,
      checker: compiler.checker(options),
      verifiedBy: "compiler",
      notes: [
        ...compiler.notes,
        ...(hasImports
          ? ["imported configurations count as evidence, but the edits were compiled only in those checked here"]
          : []),
      ],
      remember: isPlain && options.mode !== "apply" ? (made) => memory.remember(made) : undefined,
      close: () => compiler.close(),
    };
  } catch (error) {
    opened.close();
    throw error;
  }
}

function deferred(): { promise: Promise<void>; resolve: () => void } {
  let resolve = (): void => {};
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

function keyOf({ file, line, column }: engine.Place): string {
  return `${file}:${line}:${column}`;
}

/** The messages add nothing about a block that a compile here has seen. */
function unseenIn(messages: engine.Configuration, others: engine.Configuration[]): engine.Configuration[] {
  const seen = new Set(
    others.flatMap(({ units }) => units.flatMap(({ blocks, bare }) => [...blocks, ...bare].map(keyOf))),
  );
  const isNew = (place: engine.Place): boolean => !seen.has(keyOf(place));
  const units = messages.units.map((unit) => ({
    ...unit,
    blocks: unit.blocks.filter(isNew),
    bare: unit.bare.filter(isNew),
  }));
  return units.some(({ blocks, bare }) => blocks.length + bare.length > 0) ? [{ ...messages, units }] : [];
}

/** With `--from-messages`, only what the messages warned about is a finding. */
function namedIn({ units }: engine.Configuration, judgement: engine.Judgement): engine.Judgement {
  const named = new Set(
    units.flatMap(({ blocks, bare }) => [...blocks, ...bare, ...bare.flatMap(({ expansion }) => expansion)].map(keyOf)),
  );
  return { ...judgement, proposals: judgement.proposals.filter(({ finding }) => named.has(keyOf(finding))) };
}
