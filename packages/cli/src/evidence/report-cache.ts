import type { Compiler, Workspace } from "@rust-unsafe-fix/cargo";
import type { JudgeOptions, LowerBoundRequest, Report } from "@rust-unsafe-fix/engine";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { CODE } from "../code-hash.ts";
import type { Options } from "../options.ts";

/**
 * Spares a run the parse when nothing has changed. A report follows from the options, the evidence, and the answers to
 * what the engine asked of the files and the compiler. If the same questions get the same answers, it stands.
 */
export interface ReportCache {
  /** Stand-ins for the real ones, which note each question and its answer. */
  workspace: Workspace;
  compiler: Compiler;
  load(): Promise<Report | undefined>;
  store(report: Report): void;
}

type Question =
  | ["read" | "realPath" | "list", string]
  | ["platforms", boolean]
  | ["variation", Parameters<Compiler["checkVariation"]>[0]]
  | ["lowerBound", LowerBoundRequest];

interface Saved {
  /** Of the code, the options and the manifests. */
  key: string;
  /** Of the units as they were compiled. */
  fingerprint: string;
  answers: [Question, string][];
  report: Report;
}

export function openReportCache(
  workspace: Workspace,
  compiler: Compiler,
  options: Options & Pick<JudgeOptions, "known"> & { needsText: boolean },
): ReportCache {
  const { files, packages, targetDir = "" } = workspace;
  const file = path.join(targetDir, "unsafe-fix", "last-report.json");
  const answers = new Map<string, [Question, string]>();
  const noted = <Answer>(question: Question, answer: Answer): Answer => {
    const asked = JSON.stringify(question);
    if (!answers.has(asked)) answers.set(asked, [question, digest(answer)]);
    return answer;
  };
  const list = (name: string): string[] | undefined => packages.find((member) => member.name === name)?.files;
  const noting: Pick<ReportCache, "workspace" | "compiler"> = {
    workspace: {
      ...workspace,
      files: {
        ...files,
        read(name) {
          try {
            return noted(["read", name], files.read(name));
          } catch (error) {
            noted(["read", name], null);
            throw error;
          }
        },
        realPath: (name) => noted(["realPath", name], files.realPath(name)),
      },
      packages: packages.map(
        (member) =>
          Object.create(member, { files: { get: () => noted(["list", member.name], member.files) } }) as typeof member,
      ),
    },
    compiler: {
      ...compiler,
      platforms: async (all) => noted(["platforms", all], await compiler.platforms(all)),
      checkVariation: async (variation, ahead) =>
        noted(["variation", variation], await compiler.checkVariation(variation, ahead)),
      checkLowerBound: async (request) => noted(["lowerBound", request], await compiler.checkLowerBound(request)),
    },
  };
  const ask = async (question: Question, ahead: number): Promise<unknown> => {
    try {
      if (question[0] === "platforms") return await compiler.platforms(question[1]);
      if (question[0] === "variation") return await compiler.checkVariation(question[1], ahead);
      if (question[0] === "lowerBound") return await compiler.checkLowerBound(question[1]);
      return question[0] === "list" ? list(question[1]) : files[question[0]](question[1]);
    } catch {
      // That is another answer than before. The run that follows will meet the error and report it.
      return null;
    }
  };
  const manifests = packages.map((member) => files.hash(`${member.folder}/Cargo.toml`));
  const key = digest([CODE, { ...options, env: undefined }, files.root, files.hash("Cargo.toml"), manifests]);

  return {
    ...noting,
    async load() {
      const saved = readSaved(file);
      if (saved?.key !== key) return undefined;
      const isCheap = ([[kind]]: [Question, string]): boolean => ["read", "realPath", "list"].includes(kind);
      let ahead = saved.answers.filter(([[kind]]) => kind === "variation").length;
      for (const [question, answer] of [
        ...saved.answers.filter(isCheap),
        ...saved.answers.filter((entry) => !isCheap(entry)),
      ]) {
        if (question[0] === "variation") ahead--;
        if (digest(await ask(question, ahead)) !== answer) return undefined;
      }
      return saved.fingerprint === compiler.fingerprint() ? saved.report : undefined;
    },
    store(report) {
      fs.writeFileSync(
        file,
        JSON.stringify({
          key,
          fingerprint: compiler.fingerprint(),
          answers: [...answers.values()],
          report,
        } satisfies Saved),
      );
    },
  };
}

function digest(value: unknown): string {
  return createHash("sha1")
    .update(typeof value === "string" ? value : JSON.stringify([value]))
    .digest("base64");
}

function readSaved(file: string): Saved | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8")) as Saved;
  } catch {
    return undefined;
  }
}
