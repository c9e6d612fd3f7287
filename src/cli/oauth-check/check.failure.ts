/** A failure whose `code` may have an entry among the likely causes. */
export class CheckFailure extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
