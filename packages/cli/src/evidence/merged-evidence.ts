import * as engine from "@rust-unsafe-fix/engine";

/** Evidence that no compile of this run gave: saved files, and the messages of a build that already ran. */
export interface Given {
  imported: engine.Evidence[];
  messages: engine.Configuration | undefined;
}

export function mergedEvidence(own: engine.Evidence, { imported, messages }: Given): engine.Evidence {
  const all = [own, ...imported];
  const configurations = all.flatMap((each) => each.configurations);
  return {
    configurations: [...configurations, ...(messages ? unseenIn(messages, configurations) : [])],
    lowerBounds: own.lowerBounds,
    // Which predicates are still unseen is worked out here, from all the evidence together.
    skipped: [...own.skipped, ...imported.flatMap(({ skipped }) => skipped.filter(({ predicate }) => !predicate))],
  };
}

/** The messages add nothing about a block that a compile here has seen. */
function unseenIn(messages: engine.Configuration, others: engine.Configuration[]): engine.Configuration[] {
  const seen = new Set(
    others.flatMap(({ units }) => units.flatMap(({ blocks, bare }) => [...blocks, ...bare].map(engine.placeKey))),
  );
  const isNew = (place: engine.Place): boolean => !seen.has(engine.placeKey(place));
  const units = messages.units.map((unit) => ({
    ...unit,
    blocks: unit.blocks.filter(isNew),
    bare: unit.bare.filter(isNew),
  }));
  return units.some(({ blocks, bare }) => blocks.length + bare.length > 0) ? [{ ...messages, units }] : [];
}

/** With `--from-messages`, only what the messages warned about is a finding. */
export function namedIn({ units }: engine.Configuration, judgement: engine.Judgement): engine.Judgement {
  const named = new Set(
    units.flatMap(({ blocks, bare }) =>
      [...blocks, ...bare, ...bare.flatMap(({ expansion }) => expansion)].map(engine.placeKey),
    ),
  );
  // Nothing follows for the whole crate from a part of its findings.
  const part = withOnly(judgement, (finding) => named.has(engine.placeKey(finding)));
  return { ...part, conclusions: undefined, verdict: undefined };
}

/** Leaves out the other findings, also if it is judged again. */
function withOnly(judgement: engine.Judgement, isWanted: (finding: engine.Finding) => boolean): engine.Judgement {
  const proposals = judgement.proposals.filter(({ finding }) => isWanted(finding));
  return {
    ...judgement,
    proposals,
    without: (findings) => withOnly(judgement.without?.(findings) ?? judgement, isWanted),
  };
}
