import { newId, type Session, type User } from '../../state/records.js';

export interface SignIn {
  readonly id: string;
  readonly identifier: string;
  readonly userId: string;
}

/** Complete once it has a session. */
export const signInResource = ({ id, identifier }: SignIn, session?: Session) => ({
  object: 'sign_in_attempt',
  id,
  status: session ? 'complete' : 'needs_first_factor',
  identifier,
  supported_identifiers: ['email_address'],
  supported_first_factors: [{ strategy: 'password' }],
  supported_second_factors: null,
  first_factor_verification: session ? { status: 'verified', strategy: 'password' } : null,
  second_factor_verification: null,
  user_data: null,
  created_session_id: session?.id ?? null,
});

export const signUpResource = (user: User, session: Session) => ({
  object: 'sign_up_attempt',
  id: newId('sua'),
  status: 'complete',
  required_fields: ['email_address', 'password'],
  optional_fields: ['first_name', 'last_name'],
  missing_fields: [],
  unverified_fields: [],
  verifications: null,
  email_address: user.email,
  first_name: user.firstName,
  last_name: user.lastName,
  has_password: true,
  unsafe_metadata: user.unsafeMetadata,
  created_session_id: session.id,
  created_user_id: user.id,
});
