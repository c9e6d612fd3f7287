import { Controller } from '@nestjs/common';
import { type AuthContext, CurrentUser } from '../auth/index.js';
import { Reads } from '../http/route.decorators.js';
import { Me } from './me.dto.js';

@Controller('api/me')
export class MeController {
  @Reads('', Me, 'Who the token says you are')
  get(@CurrentUser() auth: AuthContext): Me {
    const { userId, email, sessionId, role, orgId, orgRole, orgPermissions, scopes } = auth;
    return { userId, email, sessionId, role, orgId, orgRole, orgPermissions, scopes };
  }
}
