/** A refusal. Thrown to callers in the same process, and sent in Clerk's shape over HTTP. */
export class ClerkError extends Error {
  override readonly name = 'ClerkError';

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly paramName?: string,
  ) {
    super(message);
  }

  get body() {
    const meta = this.paramName ? { param_name: this.paramName } : undefined;
    return {
      errors: [{ code: this.code, message: this.message, long_message: this.message, meta }],
    };
  }
}

export const notFound = (message: string) => new ClerkError(404, 'resource_not_found', message);

export const invalidParam = (param: string, message: string) =>
  new ClerkError(422, 'form_param_value_invalid', message, param);

export const alreadyTaken = (param: string, value: string) =>
  new ClerkError(422, 'form_identifier_exists', `The ${param} "${value}" is taken.`, param);
