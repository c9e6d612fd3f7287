export const TEXT = { type: 'string', minLength: 1 };
export const TEXTS = { type: 'array', items: TEXT };
export const TEXT_OR_NULL = { type: ['string', 'null'] };
export const FLAG = { type: 'boolean' };
export const METADATA = { type: 'object' };
export const TOKEN_LIFETIME = { type: 'integer', minimum: 1, maximum: 86_400 };

/** For Clerk's browser client, which adds fields of its own to what it is asked to send. */
export const including = (properties: Record<string, object>, required: string[] = []) => ({
  type: 'object',
  properties,
  required,
});

/** Any other field is refused: ignoring a filter that is not imitated would give a wrong answer. */
export const only = (properties: Record<string, object>, required: string[] = []) => ({
  ...including(properties, required),
  additionalProperties: false,
});
