import { type CanActivate, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { rulesOf } from '../access-rules.js';
import { requestOf } from '../access.decorators.js';
import { Authenticator, bearerToken } from '../authenticator.js';
import { CLERK_AUTH_OPTIONS, type ClerkAuthOptions } from '../clerk-auth.options.js';
import { pointingToMetadata } from '../protected-resource.js';

/** Closes every route that is not `@Public()`. */
@Injectable()
export class ClerkGuard implements CanActivate {
  constructor(
    @Inject(CLERK_AUTH_OPTIONS) private readonly options: ClerkAuthOptions,
    private readonly authenticator: Authenticator,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (rulesOf(context).public) return true;
    // Another transport's first argument is the sender's own data, which could pose as a request.
    if (context.getType() !== 'http') return false;

    const request = requestOf(context);
    try {
      request.auth = await this.authenticator.authenticate(bearerToken(request.headers));
    } catch (error) {
      throw pointingToMetadata(error, this.options, request);
    }
    return true;
  }
}
