/** The job cannot be done, for a cause that the message names and the user can mend. */
export class CargoError extends Error {
  override name = "CargoError";
}
