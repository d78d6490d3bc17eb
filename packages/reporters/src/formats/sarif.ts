import { type Finding, MANUAL, type Report, RULES, type Span } from "@rust-unsafe-fix/engine";
import type { OutputFormat, ReportContext } from "../reporter.ts";
import { fingerprints, headline, isWarning, repositoryPath, toJson, withHelp } from "../text.ts";

export const sarif = {
  report: render,
  needsReplacements: true,
  needsRepository: true,
  showsCoverage: true,
} satisfies OutputFormat;

function render(report: Report, context: ReportContext): string {
  const rules = MANUAL.filter(({ kind }) => kind === "rule");
  const names = fingerprints(report.findings, context);
  const artifact = (file: string): object => ({
    uri: repositoryPath(context, file).split("/").map(encodeURIComponent).join("/"),
    uriBaseId: "%SRCROOT%",
  });
  const physical = (span: Span): object => ({
    physicalLocation: { artifactLocation: artifact(span.file), region: region(span) },
  });
  const fixes = ({ replacements = [], status }: Finding): object[] | undefined => {
    const artifactChanges = [...new Set(replacements.map(({ file }) => file))].map((file) => ({
      artifactLocation: artifact(file),
      replacements: replacements
        .filter((each) => each.file === file)
        .map((each) => ({ deletedRegion: region(each), insertedContent: { text: each.text } })),
    }));
    return status === "fixable" && artifactChanges.length > 0
      ? [{ description: { text: "Apply the edit" }, artifactChanges }]
      : undefined;
  };
  const driver = {
    name: "rust-unsafe-fix",
    version: context.version,
    rules: rules.map(({ name, summary, text }) => ({
      id: name,
      shortDescription: { text: summary },
      fullDescription: { text: descriptionOf(name) },
      help: { text, markdown: text },
      defaultConfiguration: { level: "warning" },
    })),
  };
  const results = report.findings.map((finding, index) => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ name }) => name === finding.rule),
    level: isWarning(finding) ? "warning" : "note",
    message: message(withHelp(headline(finding), finding)),
    locations: [physical(finding)],
    relatedLocations: finding.related.map((related, id) => ({
      id,
      ...physical(related),
      message: message(related.message),
    })),
    partialFingerprints: { "rustUnsafeFix/v1": names[index] },
    fixes: fixes(finding),
    properties: { status: finding.status, reason: finding.reason },
  }));
  const { configurations, blocks, notes, verifiedBy } = report;
  return toJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver },
        columnKind: "unicodeCodePoints",
        results,
        properties: { configurations, blocks, notes, verifiedBy },
      },
    ],
  });
}

function descriptionOf(rule: string): string | undefined {
  const [firstParagraph] = RULES.find(({ name }) => name === rule)?.manual.finds.split("\n\n") ?? [];
  return firstParagraph?.replaceAll("\n", " ");
}

function region({ line, column, endLine, endColumn }: Span): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In a SARIF message `[text](target)` is a link and `{0}` a placeholder. */
function message(text: string): object {
  return { text: text.replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]").replace(/[{}]/g, "$&$&") };
}
