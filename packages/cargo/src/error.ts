/** The job cannot be done, for a cause that the message names and the user can mend. */
export class CargoError extends Error {
  override name = "CargoError";

  /** Set if the cause is that there is no Cargo.toml, that a program is not installed, or that no member has a name. */
  readonly missing: "manifest" | "program" | "member" | undefined;

  /** A file is not UTF-8. */
  isAboutEncoding = false;

  constructor(message: string, missing?: CargoError["missing"]) {
    // With RUST_BACKTRACE set, what rustup or a build script printed comes with one.
    super(message.replace(/\n\s*[Ss]tack backtrace:(?:\n\s+(?:\d+:|at) .*)*/g, ""));
    this.missing = missing;
  }
}
