import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { ClerkError, invalidParam } from '../clerk.error.js';

function validationError({ validation, message }: FastifyError): ClerkError {
  const { missingProperty, additionalProperty } = validation?.[0]?.params ?? {};
  if (typeof missingProperty === 'string') {
    const reason = `${missingProperty} is required.`;
    return new ClerkError(422, 'form_param_missing', reason, missingProperty);
  }
  if (typeof additionalProperty === 'string') {
    const reason = `The local Clerk does not support the parameter ${additionalProperty} here.`;
    return new ClerkError(422, 'form_param_unknown', reason, additionalProperty);
  }
  return invalidParam(validation?.[0]?.instancePath.split('/')[1] ?? 'body', message);
}

function toClerkError(error: FastifyError | ClerkError): ClerkError {
  if (error instanceof ClerkError) return error;
  if (error.validation) return validationError(error);
  const { statusCode = 500, message } = error;
  const code = statusCode < 500 ? 'malformed_request' : 'internal_clerk_error';
  return new ClerkError(statusCode, code, message);
}

export function sendError(
  error: FastifyError | ClerkError,
  _request: FastifyRequest,
  reply: FastifyReply,
): void {
  const { status, body } = toClerkError(error);
  // Sent as bytes so that no charset is added: a routing error skips the hook that removes it.
  reply
    .code(status)
    .type('application/json')
    .send(Buffer.from(JSON.stringify(body)));
}
