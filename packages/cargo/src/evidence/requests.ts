import type { Variation } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { type CargoOptions, featureFlags } from "../options.ts";
import type { Platform, Where } from "../platforms/platforms.ts";
import { mirroredWorkspace } from "../running/mirrored-workspace.ts";
import type { Session } from "../running/session.ts";
import { findManifest } from "../workspace/find-manifest.ts";
import type { Member } from "../workspace/workspace.ts";
import type { CheckRequest } from "./run-cargo.ts";

export interface LabelledRequest extends CheckRequest {
  label: string;
  /** No flag sets it apart from a plain `cargo check`. */
  isPlain: boolean;
  witnessOnly?: boolean;
}

/** The toolchain and target, and the folders if cargo is not to work in the user's own. */
export interface BuildSetup extends Where {
  /** The root of a copy of the workspace that has another lock file. */
  root?: string;
  targetDir?: string;
  env?: Record<string, string>;
}

/** What the user asked for. */
export function baseRequest(
  session: Session,
  setup: BuildSetup,
  selection: string[] = selectionOf(session.options),
): LabelledRequest {
  const { options } = session;
  const own = [...packageFlags(options), ...selection];
  return request(session, setup, findManifest(options), featureFlags(options), own, []);
}

export function packageFlags({ workspace, packages = [], exclude = [] }: CargoOptions): string[] {
  return [
    ...(workspace ? ["--workspace"] : []),
    ...packages.map((spec) => `--package=${spec}`),
    ...exclude.map((spec) => `--exclude=${spec}`),
  ];
}

export function profileFlags({ profile }: CargoOptions): string[] {
  return profile ? [profile === "release" ? "--release" : `--profile=${profile}`] : [];
}

export function variationRequest(session: Session, variation: Variation<Platform>, setup: BuildSetup): LabelledRequest {
  const { options, workspace } = session;
  const member = workspace.packages.find(({ name }) => name === variation.package);
  const hasTarget = (flag: string): boolean => {
    const [, kind, name] = /^--(lib|bin|test|bench|example)(?:=(.*))?$/.exec(flag) ?? [];
    return (
      !kind || (member?.targets.some((target) => target.kind === kind && (!name || target.name === name)) ?? false)
    );
  };
  const asked = selectionOf(options).filter(hasTarget);
  const isEverything = asked.includes("--all-targets");
  const selection = variation.allTargets
    ? ["--all-targets"]
    : isEverything && !variation.selectedTargets
      ? ["--lib"]
      : asked;
  const features = flagsForFeatures(variation, member);
  const { debugAssertions, profile = options.profile } = variation;
  // For this package alone, so that its dependencies are not built a second time.
  const override = `profile.${options.profile ?? "dev"}.package.${variation.package}.debug-assertions=${debugAssertions}`;
  // The member is named by its manifest. Its name may be ambiguous: tokio's tests depend on the published tokio.
  const manifest = path.resolve(session.files.root, member?.folder ?? ".", "Cargo.toml");
  const mayMeanOthers = member?.folder === "." && workspace.packages.length > 1;
  const own = [
    ...(mayMeanOthers ? [`--package=${variation.package}@${member?.version}`] : []),
    ...selection,
    ...(debugAssertions === undefined ? [] : ["--config", override]),
  ];
  const words = [
    ...(workspace.packages.length > 1 ? [`-p ${variation.package}`] : []),
    ...(variation.allTargets && !isEverything ? selection : []),
    ...(debugAssertions === undefined
      ? []
      : [debugAssertions ? "debug_assertions on" : "debug_assertions off, as in --release"]),
  ];
  return {
    ...request({ ...session, options: { ...options, profile } }, setup, manifest, features, own, words),
    witnessOnly: variation.allTargets && !isEverything,
  };
}

function flagsForFeatures({ features, defaultFeatures }: Variation<Platform>, member: Member | undefined): string[] {
  const declared = member?.features ?? {};
  const enabled = new Set([...features, "default"]);
  for (const feature of enabled) for (const implied of declared[feature] ?? []) enabled.add(implied);
  // A short list tells a reader more than `--all-features` does.
  const isAll = features.length > 3 && Object.keys(declared).every((feature) => enabled.has(feature));
  return isAll && defaultFeatures && features.every((feature) => Object.hasOwn(declared, feature))
    ? featureFlags({ allFeatures: true })
    : featureFlags({ features, noDefaultFeatures: !defaultFeatures });
}

export function selectionOf({ targetSelection = [] }: CargoOptions): string[] {
  return targetSelection.length > 0 ? targetSelection : ["--all-targets"];
}

function request(
  session: Session,
  setup: BuildSetup,
  manifest: string,
  features: string[],
  own: string[],
  words: string[],
): LabelledRequest {
  const { options } = session;
  const { toolchain, target, env } = setup;
  const visible = [...features, ...(target ? ["--target", target] : []), ...profileFlags(options)];
  const said = [...(toolchain ? [`+${toolchain}`] : []), ...visible, ...words];
  const isPlain = said.length === 0;
  const flags = [...folderFlags(session, setup, manifest), ...visible, ...own];
  return {
    toolchain,
    env,
    ownTargetDir: ownTargetDir(session, setup),
    label: isPlain ? "default" : said.join(" "),
    isPlain,
    flags,
  };
}

function ownTargetDir({ home }: Session, { targetDir, toolchain }: BuildSetup): string | undefined {
  return targetDir ?? (toolchain && path.join(home, "toolchains", encodeURIComponent(toolchain)));
}

function folderFlags(session: Session, setup: BuildSetup, manifest: string): string[] {
  const { options, files, workspace } = session;
  const root = setup.root ?? (setup.toolchain && mirroredWorkspace(session, "toolchains"));
  const targetDir = ownTargetDir(session, setup) ?? (options.targetDir && workspace.targetDir);
  return [
    "--manifest-path",
    root ? path.join(root, path.relative(files.root, manifest)) : manifest,
    ...(targetDir ? ["--target-dir", targetDir] : []),
  ];
}
