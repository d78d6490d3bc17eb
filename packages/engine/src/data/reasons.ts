/** Why a finding can be held. Each reason is defined here and nowhere else. */
export const REASONS = {
  macro: {
    summary: "Another expansion needs the block, or a macro made it.",
    manual: `rustc warns once for each expansion, but the block is one piece of text. The finding points at a call that needs it.
The same reason covers a block that a procedural macro made, and an argument that a macro expands twice. It also
covers an edit in the input of a macro that may quote it or match on it, where no proof can show that it does not, and
code that a procedural macro quotes.

Move the block from the macro to the calls that need it, or run with \`--silence-held\`.`,
    comments: {
      someCalls: "Some calls of this macro need the block.",
      someExpansions: "Some expansions need this block.",
      readsKeyword: "The macro reads this keyword.",
    },
  },
  "exported-macro": {
    summary: "The block is in a macro that other crates call.",
    manual: `A \`#[macro_export]\` macro has callers that no build here can see, and their arguments may need the block.

Remove it by hand if no argument can reach it, or run with \`--silence-held\`.`,
    comments: {
      otherCrates: "Other crates may need this block.",
    },
  },
  configuration: {
    summary: "A checked feature set, target, profile or toolchain needs the block.",
    manual: `One configuration warns about the block and another needs it. The finding names the one that needs it.

Give the function the same safety under each \`cfg\`, or run with \`--silence-held\`.`,
    comments: {
      named: "Needed in the configuration <text>.",
      // On a new block that some compile finds unnecessary.
      notAlways: "Not every configuration or expansion needs this block.",
      // On a function whose blocks stay for different reasons.
      mixed: "Other configurations or compilers need some of these blocks.",
    },
  },
  unchecked: {
    summary: "Code that no checked configuration compiled may need the block.",
    manual: `The block contains \`cfg\`'d-out code, uses a name that may be unsafe under another \`cfg\`, is in a macro with an
uncompiled call, or is in a file of a package that was not selected. The finding gives the predicate and the place.
It is also the reason of an \`unsafe fn\` that may have bare operations in such code, and of anything else there that
edition 2024 may object to and that takes types to mend.
The same reason covers a place whose analysis failed or ran out of its budget, and the finding then gives the cause.

Let a compiler see that code. The summary says which targets to install, and they are then used without further flags.
Or pass \`--build-std\`, or run with \`--save-evidence\` on a machine where it builds and pass the file here with
\`--evidence\`. The block is then removed, or held as \`configuration\`.`,
    comments: {
      underCfg: "May be needed under cfg(<text>).",
      uncompiled: "Code that is not always compiled may need this block.",
    },
  },
  "rust-version": {
    summary: "The oldest compiler that the package supports needs the code as it is.",
    manual: `Something in the block became safe in a later Rust than the package's \`rust-version\`. The finding says what, and when.
Or the edit takes syntax that is newer than that, as \`unsafe extern\`, \`unsafe(…)\` and \`&raw\` take Rust 1.82.

Raise \`rust-version\`, pass \`--ignore-rust-version\`, or run with \`--silence-held\`.`,
    comments: {
      older: "Needed before Rust <version>.",
      newer: "Needed by later compilers.",
    },
  },
  dependency: {
    summary: "An old version of a dependency needs the code as it is.",
    manual: `The dependency made something safe in a later version. The lock file has that version, but whoever builds the package
may have an older one. The finding names the dependency, its bound and the version that was checked.
Or the dependency reads the package's source, as cbindgen does, and its locked version does not know the new syntax.

Raise the bound in \`Cargo.toml\`, pass \`--ignore-dependency-versions\`, or run with \`--silence-held\`.`,
    comments: {
      oldest: "Needed with <text>, which the manifest allows.",
    },
  },
  generated: {
    summary: "The file is generated.",
    manual: `The file is under \`OUT_DIR\`, or its header says that a tool wrote it. An edit would be lost at the next generation.

Change the generator, or have the build script run this tool on its output.`,
  },
  documented: {
    summary: "The author justified the whole block in a SAFETY comment.",
    manual: `\`oversized_unsafe\` would narrow the block, but its comment may rest on the safe code inside.

Narrow it by hand, and move the comment with it.`,
  },
  manual: {
    summary: "The code needs another design, which only a person can choose.",
    manual: `A reference to a \`static mut\` is used as a reference. Writing \`&mut *&raw mut STATE\` would silence the lint and keep
the danger, so the tool never does.

Use an atomic for a number, a flag or a pointer, \`OnceLock\` or \`LazyLock\` for a value that is set once, and a \`Mutex\` for
anything else. If you have shown that no two references overlap, say so in a comment beside an \`#[allow(static_mut_refs)]\`.`,
  },
  behaviour: {
    summary: "Every form of the edit compiles to another program.",
    manual: `The compiler's MIR is not the same after the edit, in any of its forms. The finding says what would change. Most often a
macro turns its argument into a string, or a value would be dropped at another time.

Make the change by hand if that difference does not matter. \`--silence-held\` can silence a block that stays.`,
  },
  verification: {
    summary: "The compiler rejected the edit.",
    manual: `Every form of the edit gave a new error or warning, which the finding quotes. The other edits are not affected.

Make the change by hand, starting from that message.`,
  },
} satisfies Record<string, ReasonInfo>;

export type Reason = keyof typeof REASONS;

export interface ReasonInfo {
  /** One line. */
  summary: string;
  /** Markdown: what it means, and then what the user can do. */
  manual: string;
  /**
   * What is written beside an `#[allow]` for this reason. `<version>` and `<text>` are blanks for `fillIn`. These
   * comments live on in users' files, and go with their attribute only while they are listed. So when you reword one,
   * keep the old text as a further entry.
   */
  comments?: Record<string, string>;
}
