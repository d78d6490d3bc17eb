/** The job cannot be done, for a cause that the message names and the user can mend. */
export class CargoError extends Error {
  override name = "CargoError";

  constructor(message: string) {
    // With RUST_BACKTRACE set, what rustup or a build script printed comes with one.
    super(message.replace(/\n\s*[Ss]tack backtrace:(?:\n\s+(?:\d+:|at) .*)*/g, ""));
  }
}
